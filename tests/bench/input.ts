// Generated logs in real formats: syslog, dated lines, an access log, JSON and logfmt. One in 50 is a warning or worse.

export const BLOCK_BYTES = 100_000_000;

export function generateLog(bytes = BLOCK_BYTES) {
  let seed = 1;
  const random = (below) => (seed = seed * 16_807 % 2_147_483_647) % below;
  const pick = (...choices) => choices[random(choices.length)];
  const two = (below) => String(random(below)).padStart(2, "0");
  const time = () => `${two(24)}:${two(60)}:${two(60)}`;
  const address = () => `192.0.2.${random(255)}`;
  const level = () => random(50) > 0 ? pick("INFO", "INFO", "DEBUG") : pick("WARN", "WARN", "ERROR");
  const message = () =>
    random(200) === 0 ? `upstream timeout after ${random(9000)} ms` : pick(
      `accepted connection from ${address()} port ${random(65_536)}`,
      `job ${random(1e6)} finished in ${random(900)} ms with ${random(40)} rows`,
      `cache refreshed for tenant ${random(5000)}, ${random(1e5)} keys`,
    );
  const formats = [
    () => `Mar  3 ${time()} gate ${pick("sshd", "cron", "systemd")}[${random(30_000)}]: ${message()}`,
    () => `2026-03-03 ${time()},${random(999)} ${level()} [worker-${random(16)}] ${message()}`,
    () =>
      `${address()} - - [03/Mar/2026:${time()} +0000] "GET /api/items/${random(1e5)} HTTP/1.1" ${
        random(50) ? 200 : pick(404, 502)
      } ${random(9000)} "-" "curl/8.5"`,
    () =>
      JSON.stringify({
        level: level().toLowerCase(),
        time: 1_772_522_469_000 + random(1e8),
        pid: random(30_000),
        msg: message(),
      }),
    () => `ts=2026-03-03T${time()}Z level=${level().toLowerCase()} msg="${message()}"`,
  ];
  const output = new Uint8Array(bytes).fill(0x0a);
  const encoder = new TextEncoder();
  for (let at = 0; at < bytes - 300;) at += encoder.encodeInto(`${pick(...formats)()}\n`, output.subarray(at)).written;
  return output.subarray(0, output.findLastIndex((byte) => byte !== 0x0a) + 2);
}
