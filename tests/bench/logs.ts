// Floods, filters and large files.
import xterm from "@xterm/headless";
import { bytesOf, eventually, exists, pause } from "../support/process.ts";
import { generateLog, realFormats } from "./input.ts";
import { compared, fixed, live, need, pipelines, race, shell, terminal } from "./measure.ts";

const PATTERN = "'timeout|refused'";
const INPUTS = {
  "100MB.log": () => generateLog(),
  "real.log": () => realFormats(100e6),
  "syslog.log": () => generateLog(30e6, { onlySyslog: true }),
  "real-30MB.log": () => realFormats(30e6),
};

/** A command that writes an input so many times. */
function cat(folder, name, times = 1) {
  if (!exists(folder.file(name))) folder.file(name, INPUTS[name]());
  return `cat ${`${name} `.repeat(times)}`;
}

function flood(folder, name) {
  const input = cat(folder, name, 10);
  return pipelines(folder, `${input} | vfd`, `${input} | tail -n2`);
}

function grep(folder, name) {
  const input = cat(folder, name);
  return pipelines(folder, `${input} | vfd --grep ${PATTERN}`, `${input} | grep -E ${PATTERN} | tail -n2`);
}

function level(folder, name, rounds) {
  need("lnav");
  const input = cat(folder, name);
  const lnav = `HOME=. lnav -n -c ':set-min-log-level error' ${name} | tail -n2`;
  return pipelines(folder, `${input} | vfd --level error`, lnav, rounds);
}

async function open(folder, flags) {
  await shell(folder, `: > empty.log; rm -f 10GB.log; truncate -s 9900M 10GB.log`);
  await shell(folder, `${cat(folder, "100MB.log")} >> 10GB.log`);
  return await pipelines(folder, `vfd --no-follow ${flags} 10GB.log`, `vfd --no-follow ${flags} empty.log`, 11);
}

/** A live vfd whose screen can be read. */
async function watched(folder, args) {
  const screen = new xterm.Terminal({ cols: 160, rows: 50, allowProposedApi: true });
  const pty = await terminal(folder, (bytes) => screen.write(bytes));
  const vfd = live(folder, `--style text ${args}`);
  const text = () => Array.from({ length: 50 }, (_, row) => screen.buffer.active.getLine(row).translateToString());
  return {
    write: vfd.write,
    see: (pattern) => eventually(() => pattern.exec(text().join("\n"))[0]),
    async [Symbol.asyncDispose]() {
      await vfd[Symbol.asyncDispose]();
      await pty[Symbol.asyncDispose]();
    },
  };
}

export const LOG_BENCHMARKS = {
  flood: (folder) => flood(folder, "100MB.log"),
  "flood-real": (folder) => flood(folder, "real.log"),

  async "flood-send"(folder) {
    await using _ = await terminal(folder);
    await using _vfd = live(folder, "--share --name flood");
    await pause(1000);
    const [ms] = await race(3, () => shell(folder, `${cat(folder, "100MB.log")} | vfd send --name flood`));
    return [`${fixed(ms)} ms`, "", ""];
  },

  async "flood-lag"(folder) {
    await using vfd = await watched(folder, "--hold 0");
    const block = realFormats(10e6);
    for (let count = 0; count < 100; count++) await vfd.write(block);
    const began = performance.now();
    await vfd.write("the very last line\n");
    await vfd.see(/the very last line/);
    return [`${fixed(performance.now() - began)} ms`, "", ""];
  },

  async steady(folder) {
    const lines = new TextDecoder().decode(realFormats(30e6)).split("\n").slice(0, 400_000);
    await using vfd = await watched(folder, "--hold 0");
    const began = performance.now();
    for (let sent = 0; sent < lines.length; sent += 200) {
      await pause(Math.max(0, began + sent / 20 - performance.now()));
      await vfd.write(bytesOf(`${lines.slice(sent, sent + 200).join("\n")}\n`));
    }
    await pause(1000);
    return [await vfd.see(/[\d,+]+ lines/), `${fixed(lines.length)} sent`, ""];
  },

  grep: (folder) => grep(folder, "100MB.log"),
  "grep-real": (folder) => grep(folder, "real.log"),
  level: (folder) => level(folder, "syslog.log", 15),
  "level-real": (folder) => level(folder, "real-30MB.log", 3),
  open: (folder) => open(folder, ""),
  "open-level": (folder) => open(folder, "--level error"),

  async folder(folder) {
    need("/usr/bin/time");
    const text = generateLog(50_000);
    Deno.mkdirSync(folder.file("many"));
    for (let index = 0; index < 10_000; index++) folder.file(`many/${index}.log`, text);
    const [own, peer, ratio] = await pipelines(folder, "vfd --no-follow many", "tail -qn2 many/*");
    const { stderr } = await shell(folder, "/usr/bin/time -f %M vfd --no-follow many 2>&1 > /dev/null | tail -n1 >&2");
    Deno.removeSync(folder.file("many"), { recursive: true });
    return [`${own}, ${fixed(parseInt(stderr) * 1024 / 1e6)} MB`, peer, ratio];
  },

  async tree(folder) {
    const text = generateLog(5000);
    for (let index = 0; index < 10_000; index++) {
      Deno.mkdirSync(folder.file(`tree/${index % 40}/${index % 1000}`), { recursive: true });
      folder.file(`tree/${index % 40}/${index % 1000}/${index}.log`, text);
    }
    return await pipelines(folder, "vfd --no-follow 'tree/**'", "find tree -type f -exec tail -qn2 {} +");
  },

  async "memory-exec"(folder) {
    need("/usr/bin/time");
    await using _ = await terminal(folder);
    const { stderr } = await shell(folder, `/usr/bin/time -f %M vfd --exec '${cat(folder, "100MB.log", 10)}' > tty`);
    return [`${fixed(parseInt(stderr) * 1024 / 1e6)} MB`, "", ""];
  },

  async "memory-senders"(folder) {
    await using _ = await terminal(folder);
    await using vfd = live(folder, "--share --name floods");
    await pause(1000);
    await shell(folder, `for each in $(seq 10); do ${cat(folder, "100MB.log")} | vfd send --name floods & done; wait`);
    const [, peak] = /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${vfd.pid}/status`));
    return [`${fixed(peak * 1024 / 1e6)} MB`, "", ""];
  },

  async memory(folder) {
    need("/usr/bin/time");
    await using _ = await terminal(folder);
    const peak = async (input, flags = "") =>
      parseInt((await shell(folder, `${input} | /usr/bin/time -f %M vfd ${flags} > tty`)).stderr) * 1024 / 1e6;
    const most = Math.max(
      await peak(cat(folder, "100MB.log", 10)),
      await peak(cat(folder, "real.log", 10)),
      await peak(cat(folder, "real.log", 10), "--print text"),
      await peak(cat(folder, "100MB.log"), "--level warn"),
      await peak(cat(folder, "real-30MB.log"), "--level error"),
      await peak(cat(folder, "100MB.log", 10), `--grep ${PATTERN}`),
    );
    return compared(most, await peak("echo hi"), "MB");
  },
};
