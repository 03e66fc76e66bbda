// Logs to measure with: generated ones, and the lines of the test cases in their many real formats.
import { ROOT } from "../support/process.ts";

export const BLOCK_BYTES = 100_000_000;

/** A source of the same pseudo-random choices at each run. */
function seeded() {
  let seed = 1;
  const random = (below) => (seed = seed * 16_807 % 2_147_483_647) % below;
  return { random, pick: (...choices) => choices[random(choices.length)] };
}

function fill(bytes, nextLine) {
  const output = new Uint8Array(bytes);
  const encoder = new TextEncoder();
  let at = 0;
  for (let line; at + (line = encoder.encode(`${nextLine()}\n`)).length <= bytes; at += line.length) {
    output.set(line, at);
  }
  return output.subarray(0, at);
}

/** Syslog, dated lines, an access log, JSON and logfmt, or syslog alone. About one line in 60 is a warning or worse. */
export function generateLog(bytes = BLOCK_BYTES, { onlySyslog = false } = {}) {
  const { random, pick } = seeded();
  let lineCount = 0;
  const time = () => new Date(lineCount++ * 50).toISOString().slice(11, 19);
  const address = () => `192.0.2.${random(255)}`;
  const level = () => random(50) > 0 ? pick("INFO", "INFO", "DEBUG") : pick("WARN", "WARN", "ERROR");
  const message = () =>
    random(200) === 0 ? `upstream timeout after ${random(9000)} ms` : pick(
      `accepted connection from ${address()} port ${random(65_536)}`,
      `job ${random(1e6)} finished in ${random(900)} ms with ${random(40)} rows`,
      `cache refreshed for tenant ${random(5000)}, ${random(1e5)} keys`,
    );
  const formats = [
    () =>
      `Mar  3 ${time()} gate ${pick("sshd", "cron", "systemd")}[${random(30_000)}]: ${
        random(200) ? message() : "error: no disk"
      }`,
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
  return fill(bytes, () => onlySyslog ? formats[0]() : pick(...formats)());
}

/** Every format that the tests know, mixed. */
export function realFormats(bytes) {
  const read = (name) => Deno.readTextFileSync(`${ROOT}/tests/fixtures/${name}`);
  const samples = read("lines.tsv").trimEnd().split("\n").map((row) => row.split("\t")[3]);
  const cases = ["log-formats", "log-messages"].flatMap((name) => JSON.parse(read(`cases/${name}.json`)));
  const records = [...samples, ...cases.map(({ stdin }) => stdin?.trimEnd()).filter((text) => text?.length < 2000)];
  const { random } = seeded();
  return fill(bytes, () => records[random(records.length)]);
}
