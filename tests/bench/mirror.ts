// What consoles over a mirror cost the display, and how they fare on a slow link.
import xterm from "@xterm/headless";
import { bytesOf, eventually, pause, quote, start } from "../support/process.ts";
import { plugIn } from "../support/pty.ts";
import { generateLog } from "./input.ts";
import { compared, fixed, live, median, need, shell, terminal } from "./measure.ts";

const SHARE = "--share --name bench --hold 0 --long cut --style text";

/** With a line for each millisecond. At 100 the writes would keep in step with the summaries, by chance well or badly. */
const STEP_MS = 97;

/** A mirror with its console open, on a terminal of its own. It stands for another machine, so it yields the processor. */
async function viewer(folder, name, onBytes, flags = "") {
  const pty = plugIn(folder.file(name), onBytes);
  await shell(folder, `stty -F ${name} cols 120 rows 40`);
  const command = `exec nice -n 19 vfd mirror --name bench --console --style text ${flags} > ${name}`;
  const vfd = start(["setsid", "sh", "-c", command], { cwd: folder.path, env: folder.env });
  return { [Symbol.asyncDispose]: () => vfd[Symbol.asyncDispose]().then(pty[Symbol.asyncDispose]) };
}

const residentMB = (pid) => /VmRSS:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1] * 1024 / 1e6;

/** A minute of 1,000 lines a second. Gives the median delay of a marked line, and the memory in each half. */
async function underLoad(folder, viewerCount) {
  await using opened = new AsyncDisposableStack();
  let onText = (_) => {};
  opened.use(await terminal(folder, (bytes) => onText(new TextDecoder().decode(bytes))));
  const vfd = opened.use(live(folder, SHARE));
  await vfd.write(generateLog(2e6));
  await pause(1500);
  for (let index = 0; index < viewerCount; index++) opened.use(await viewer(folder, `tty${index}`, () => {}));
  await pause(5000);
  const lines = new TextDecoder().decode(generateLog(8e6)).split("\n");
  const delays = [];
  const memory = [];
  const began = performance.now();
  for (let step = 0; step < 600; step++) {
    await pause(Math.max(0, began + STEP_MS * step - performance.now()));
    const mark = step % 2 ? "~~~" : "^^^";
    const sentAt = performance.now();
    const seen = new Promise((resolve) => onText = (text) => text.includes(mark) && resolve());
    await vfd.write(bytesOf(`${lines.slice(STEP_MS * step + 1, STEP_MS * (step + 1)).join("\n")}\n${mark} mark\n`));
    await seen;
    delays.push(performance.now() - sentAt);
    memory.push(residentMB(vfd.pid));
  }
  return { delay: median(delays), early: Math.max(...memory.slice(0, 300)), late: Math.max(...memory.slice(300)) };
}

export const MIRROR_BENCHMARKS = {
  async consoles(folder) {
    const watched = await underLoad(folder, 10);
    const alone = await underLoad(folder, 0);
    const [own, peer, ratio] = compared(watched.delay, alone.delay, "ms", 1);
    const memory = ({ early, late }) => `, ${fixed(early)} then ${fixed(late)} MB`;
    return [own + memory(watched), peer + memory(alone), ratio];
  },

  /** A terminal that reads 50 kB/s. A marquee makes more than that, so a lag would grow for as long as it runs. */
  async "slow-marquee"(folder) {
    let bytes = 0;
    const screen = new xterm.Terminal({ cols: 160, rows: 50, allowProposedApi: true });
    const text = () => Array.from({ length: 50 }, (_, row) => screen.buffer.active.getLine(row).translateToString());
    await using _ = await terminal(folder, async (chunk) => {
      bytes += chunk.length;
      screen.write(chunk);
      await pause(chunk.length / 50);
    });
    await using vfd = live(folder, "-m cu20045 --style quadrant");
    await vfd.write(`${"a long line that scrolls ".repeat(12)}\n`);
    await pause(3000);
    const before = bytes;
    await pause(10_000);
    const rate = (bytes - before) / 10_000;
    const began = performance.now();
    await vfd.write("news\n");
    await eventually(() => /2 lines/.exec(text().join())[0]);
    return [`${fixed(rate)} kB/s, a new line after ${fixed(performance.now() - began)} ms`, "", ""];
  },

  async "slow-link"(folder) {
    need("pv");
    await using _ = await terminal(folder);
    await using vfd = live(folder, SHARE);
    await vfd.write(generateLog(2e6));
    await vfd.write("07:21:09 the newest line\n");
    await pause(2000);
    const ssh = folder.file("slow-ssh", 'shift; "$@" | pv -q -B 1k -L 50000');
    const times = {};
    const began = performance.now();
    let text = "";
    await using _viewer = await viewer(folder, "slow-tty", (bytes) => {
      text += new TextDecoder().decode(bytes);
      if (text.includes("CU40026")) times.glass ??= performance.now() - began;
      if (text.includes("07:21:09")) times.lines ??= performance.now() - began;
    }, `--ssh ${quote(`sh ${ssh}`)} shelf`);
    await pause(4000);
    return [`glass ${fixed(times.glass)} ms, lines ${fixed(times.lines)} ms`, "", ""];
  },
};
