// Measures each figure beside its peer and prints a table. Arguments choose rows by name: deno task bench grep level
import xterm from "@xterm/headless";
import { encode } from "fast-png";
import { Emulator, Player, toDots } from "../../mod.ts";
import { Painter } from "../../src/render/ansi.ts";
import { findModel } from "../../src/models/registry.ts";
import { Panel } from "../../src/render/blocks/panel.ts";
import { play } from "../support/modules.ts";
import { bytesOf, exists, pause, quote, ROOT, scratch, start, VFD } from "../support/process.ts";
import { plugIn } from "../support/pty.ts";
import { LCDD, startLcdd } from "../support/servers.ts";
import { EVERYDAY_BENCHMARKS } from "./everyday.ts";
import { generateLog } from "./input.ts";
import { LOG_BENCHMARKS } from "./logs.ts";
import { compared, fixed, glassWith, live, median, need, race, shell, terminal, wakeUps } from "./measure.ts";
import { MIRROR_BENCHMARKS } from "./mirror.ts";
import { MOTION_BENCHMARKS } from "./motion.ts";
import { PHOTO_BENCHMARKS } from "./photos.ts";

const HALF_BLOCKS = [{ style: "half", theme: "green", color: "truecolor" }, { columns: 200, rows: 50 }];

async function startUp(folder, command) {
  const launch = ([program, ...args]) => async () => {
    const child = new Deno.Command(program, { args, cwd: folder.path, stdin: "piped", stdout: "piped" }).spawn();
    await ReadableStream.from([bytesOf("hi\n")]).pipeTo(child.stdin).catch(() => {});
    await child.output();
  };
  return compared(...await race(61, launch(command), launch([...VFD.slice(0, -1), folder.file("empty.ts", "")])), "ms");
}

/** The median time from a change to the first byte that comes of it. */
async function delayOf(change, listen) {
  const delays = [];
  for (let count = 0; count < 21; count++) {
    await pause(1100 + 7 * count);
    const began = performance.now();
    await Promise.all([new Promise(listen), change(`line ${count}`)]);
    delays.push(performance.now() - began);
    await pause(1000);
  }
  return median(delays);
}

async function frameBytes(folder, glass) {
  const dots = toDots(glass);
  // Four pixels by four a cell half, as chafa's 8x8 cells want, so that it has no edges to smooth.
  const data = Uint8Array.from({ length: 1024 * 256 }, (_, at) => dots[at >> 12][at % 1024 >> 3] ? 255 : 0);
  folder.file("frame.png", encode({ width: 1024, height: 256, channels: 1, data }));
  const { bytes } = await shell(folder, "chafa -f symbols -c full --symbols vhalf --size 128x32 --stretch frame.png");
  const frame = new Panel(findModel("gu128x64"), ...HALF_BLOCKS).draw(glass, 0);
  return compared(bytesOf(new Painter().paint(frame)).length, bytes.length, "bytes");
}

const rowTexts = () => Array.from({ length: 200_000 }, (_, index) => `load ${index * 7919 % 100_000} of ${index}`);

const textGlass = () =>
  glassWith("gu128x64", new TextDecoder().decode(generateLog(5000)).split("\n").map((line) => line.slice(30)));

const BENCHMARKS = {
  ...LOG_BENCHMARKS,
  ...MIRROR_BENCHMARKS,
  ...MOTION_BENCHMARKS,
  ...EVERYDAY_BENCHMARKS,

  async interpreter() {
    const text = generateLog(20_000_000);
    const peer = new xterm.Terminal({ cols: 40, rows: 2, scrollback: 0 });
    const own = new Emulator("cu40026");
    own.write(Uint8Array.of(0x12));
    const times = await race(7, () => own.write(text), () => new Promise((resolve) => peer.write(text, resolve)));
    return compared(...times.map((ms) => text.length / 1000 / ms), "MB/s");
  },

  async rows(folder) {
    need(...LCDD);
    const texts = rowTexts();
    folder.file("rows.vfd", texts.map((text) => `row 1 ${text}\n`).join(""));
    await using port = plugIn(folder.file("lcd"), () => {});
    await using lcdd = await startLcdd(folder, port.path, ["row"]);
    const some = texts.slice(0, 2000);
    const [own, peer] = await race(
      3,
      () => shell(folder, "cat rows.vfd | vfd run --print text"),
      () => lcdd.setRows(some),
    );
    return compared(1000 * own / texts.length, 1000 * peer / some.length, "µs", 1);
  },

  async player(folder) {
    const bars = Array.from({ length: 100_000 }, (_, index) => `bar 2 ${index * 37 % 100}`);
    folder.file("bars.vfd", bars.join("\n"));
    const player = new Player("gu128x64");
    const playAll = async () => {
      for (const bar of bars) await player.run(bar);
    };
    const times = await race(3, playAll, () => shell(folder, "cat bars.vfd | vfd run -m gu128x64 --print text"));
    return compared(...times.map((ms) => 1000 * ms / bars.length), "µs", 1);
  },

  async "game-frame"() {
    const player = new Player("gu128x64");
    const bricks = Array.from({ length: 24 }, (_, index) => `fill ${index % 8 * 16} ${12 + (index >> 3) * 5} 15 4`);
    let count = 0;
    const moving = () => [`row 1 SCORE ${count >> 4}`, `fill ${count % 100} 61 24 2`, `fill ${++count % 126} 40 2 2`];
    const [ms] = await race(500, () => player.run(["frame", "clear", ...bricks, ...moving(), "end"].join("\n")));
    return [`${fixed(ms, 2)} ms`, "", ""];
  },

  async latency(folder) {
    need(...LCDD);
    let heard = () => {};
    const listen = (resolve) => heard = resolve;
    await using _ = await terminal(folder, () => heard());
    await using vfd = live(folder, "");
    const own = await delayOf((text) => vfd.write(`${text}\n`), listen);
    await vfd.finish();
    let wanted;
    await using port = plugIn(folder.file("lcd"), (bytes) => bytes.includes(wanted) && heard());
    await using lcdd = await startLcdd(folder, port.path, ["line"]);
    return compared(
      own,
      await delayOf((text) => (wanted = text.charCodeAt(text.length - 1), lcdd.setRow(text)), listen),
      "ms",
      1,
    );
  },

  digit() {
    const panel = new Panel(findModel("cu16029"), ...HALF_BLOCKS);
    const frames = [..."0123456789"].map((digit) =>
      panel.draw(glassWith("cu16029", [`12:34:5${digit} up`, "load 0.88"]), 0)
    );
    const painter = new Painter();
    const sizes = frames.flatMap((from) =>
      frames.map((to) => (painter.paint(from), bytesOf(painter.paint(to)).length))
    );
    return [`${fixed(Math.max(...sizes))} bytes`, "", ""];
  },

  "frame-20x4"() {
    const rows = new TextDecoder().decode(generateLog(1000)).split("\n").map((line) => line.slice(30));
    const sizes = ["quadrant", "sextant", "half"].map((style) => {
      const panel = new Panel(findModel("cu20045"), { ...HALF_BLOCKS[0], style }, HALF_BLOCKS[1]);
      return fixed(bytesOf(new Painter().paint(panel.draw(glassWith("cu20045", rows), 0))).length);
    });
    return [`${sizes.join(", ")} bytes in quadrants, sextants and half blocks`, "", ""];
  },

  "frame-text": (folder) => (need("chafa"), frameBytes(folder, textGlass())),

  async "frame-picture"(folder) {
    need("chafa");
    const files = { p: Deno.readFileSync(`${ROOT}/examples/planet.png`) };
    return frameBytes(folder, (await play("gu128x64", "image p", { files })).glass());
  },

  async "frame-time"() {
    const [panel, glass] = [new Panel(findModel("gu128x64"), ...HALF_BLOCKS), textGlass()];
    const [ms] = await race(500, () => bytesOf(new Painter().paint(panel.draw(glass, 0))));
    return [`${fixed(ms, 2)} ms`, "", ""];
  },

  async still(folder) {
    need(...LCDD);
    let output = 0;
    await using _ = await terminal(folder, (bytes) => output += bytes.length);
    await using port = plugIn(folder.file("lcd"), () => {});
    await using vfd = live(folder, folder.file("still.log", "still\n"));
    await using lcdd = await startLcdd(folder, port.path, ["still"]);
    // V8 tidies its heap for half a minute after a start.
    await pause(40_000);
    const counts = () => [wakeUps(vfd.pid), wakeUps(lcdd.pid), output];
    const before = counts();
    await pause(60_000);
    const [own, peer, bytes] = counts().map((count, index) => count - before[index]);
    return [`${fixed(own)} wake-ups a minute, ${bytes} bytes`, `${fixed(peer)} wake-ups a minute`, ""];
  },

  ...PHOTO_BENCHMARKS,

  start: (folder) => startUp(folder, [...VFD, "--print", "text"]),

  async "start-installed"(folder) {
    need("npm");
    await shell(
      folder,
      `npm install --global --prefix prefix "./$(npm pack --silent ${quote(ROOT)})"; rm -r ${quote(ROOT)}/dist`,
    );
    return startUp(folder, [folder.file("prefix/bin/vfd"), "--print", "text"]);
  },

  async "send-installed"(folder) {
    const vfd = folder.file("prefix/bin/vfd");
    if (!exists(vfd)) await BENCHMARKS["start-installed"](folder);
    const name = ["--name", `bench-${Deno.pid}`];
    await using _display = start([vfd, "serve", "--print", "text", ...name]);
    await pause(1000);
    return await startUp(folder, [vfd, "send", ...name]);
  },

  async "node-import"(folder) {
    need("npm", "node");
    await shell(
      folder,
      `npm install --prefix . --omit=optional "./$(npm pack --silent ${quote(ROOT)})"; rm -r ${quote(ROOT)}/dist`,
    );
    const node = (name, code) => (folder.file(name, code), () => shell(folder, `node ${name}`));
    return compared(...await race(41, node("library.mjs", 'import "vfd";'), node("empty.mjs", "")), "ms");
  },
};

using folder = scratch();
console.log("| Benchmark | vfd | Peer | Ratio |\n| --- | --- | --- | --- |");
for (const [name, measure] of Object.entries(BENCHMARKS)) {
  if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
  const cells = await Promise.try(measure, folder).catch((error) => [`failed: ${error.message}`, "", ""]);
  console.log(`| ${[name, ...cells].join(" | ")} |`);
}
