// What people do less often than reading a log. Each is timed on a small and a large input.
import { encode } from "fast-png";
import { Player, toGif, toPng } from "../../mod.ts";
import { CellGrid } from "../../src/render/blocks/cell_grid.ts";
import { LogConsole } from "../../src/ui/console/console.ts";
import { localSource } from "../../src/ui/console/log_source.ts";
import { writeText } from "../../src/ui/text.ts";
import { newLog } from "../support/modules.ts";
import { eventually, pause, ROOT } from "../support/process.ts";
import { generateLog, realFormats } from "./input.ts";
import { compared, cpuSeconds, fixed, live, race, shell, terminal } from "./measure.ts";

const listed = (times) => `${times.map((ms) => fixed(ms)).join(" and ")} ms`;

/** The commands, and a run that does nothing. */
async function timed(folder, commands, bare = "vfd run -e clear --print text") {
  const [bareMs, ...times] = await race(
    3,
    ...[bare, ...commands].map((line) => () => shell(folder, `${line} > /dev/null`)),
  );
  return [listed(times), `doing nothing: ${fixed(bareMs)} ms`, ""];
}

async function withLibrary([own, ...rest], tasks) {
  return [`${own}; in the library ${listed(await race(3, ...tasks))}`, ...rest];
}

async function stepsOf(model, script) {
  return await new Player(model, { readFile: (name) => Deno.readFile(`${ROOT}/examples/${name}`) }).run(script);
}

/** A shared display with a full history, 1,000 errors among it. */
async function fullDisplay(folder, name) {
  folder.file("full.log", realFormats(1.5e6));
  const display = live(folder, `--share --name ${name} --state ${name}.json --print text full.log`);
  await eventually(() => shell(folder, `vfd mirror --name ${name} --status`));
  await pause(2000);
  return display;
}

export const EVERYDAY_BENCHMARKS = {
  async "save-png"(folder) {
    const [{ glass }] = await stepsOf("gu128x64", "image planet.png");
    const saving = (width) =>
      `vfd run -m gu128x64 -e 'image ${ROOT}/examples/planet.png' --save a.png --width ${width}`;
    const widths = [480, 4096];
    return withLibrary(await timed(folder, widths.map(saving)), widths.map((width) => () => toPng(glass, { width })));
  },

  async "save-gif"(folder) {
    const names = ["hello", "tour/spectrum"].map((name) => `${ROOT}/examples/${name}.vfd`);
    const plays = await Promise.all(names.map((name) => stepsOf("gu140x32", Deno.readTextFileSync(name))));
    const commands = names.map((name) => `vfd run -m gu140x32 ${name} --save a.gif`);
    return withLibrary(await timed(folder, commands), plays.map((steps) => () => toGif(steps)));
  },

  async image(folder) {
    const files = [[160, 120], [4000, 3000]].map(([width, height]) => {
      const data = new Uint8Array(3 * width * height).map((_, at) =>
        at % (3 * width) / 47 + at / width / 35 + at * at % 7
      );
      return encode({ width, height, channels: 3, data });
    });
    const commands = files.map((bytes, index) =>
      `vfd run -m gu128x64 -e 'image ${folder.file(`${index}.png`, bytes)}'`
    );
    const tasks = files.map((bytes) => () => new Player("gu128x64", { readFile: () => bytes }).run("image it"));
    return withLibrary(await timed(folder, commands), tasks);
  },

  async raw(folder) {
    folder.file("10MB.txt", generateLog(10e6));
    const models = ["cu40026", "cu16029", "fu209", "gu128x64", "gu140x32", "cd5220", "dmd110", "ba63"];
    const commands = models.map((model) => () => shell(folder, `vfd raw -m ${model} 10MB.txt --print json`));
    return [
      (await race(1, ...commands)).map((ms, index) => `${models[index]} ${fixed(ms)}`).join(", ") + " ms",
      "",
      "",
    ];
  },

  async script(folder) {
    const lineAt = (_, at) => [`row 1 step ${at}`, `bar 2 ${at % 100}`, `plot 3 ${at * at % 17}`, "sleep 1ms"][at % 4];
    const scripts = [100, 100_000].map((length) => Array.from({ length }, lineAt).join("\n"));
    const commands = scripts.map((script, index) => `vfd run -m cu20045 ${folder.file(`${index}.vfd`, script)}`);
    return withLibrary(await timed(folder, commands), scripts.map((script) => () => stepsOf("cu20045", script)));
  },

  async "status-history"(folder) {
    await using _terminal = await terminal(folder);
    await using _display = await fullDisplay(folder, "full");
    return await timed(folder, ["--status", "--history"].map((flag) => `vfd mirror --name full ${flag}`));
  },

  async "state-start"(folder) {
    await using _terminal = await terminal(folder);
    await (await fullDisplay(folder, "kept")).finish("SIGTERM");
    const starting = (flags) => `vfd --share --name kept --print text ${flags} < /dev/null`;
    return await timed(folder, [starting("--state kept.json")], starting(""));
  },

  async every(folder) {
    await using _terminal = await terminal(folder);
    await using vfd = live(folder, "--every 1s --exec date");
    await pause(5000);
    const before = cpuSeconds(vfd.pid);
    await pause(20_000);
    return [`${fixed(5 * (cpuSeconds(vfd.pid) - before), 1)}% of a core`, "", ""];
  },

  async "first-picture"(folder) {
    let onText;
    await using _terminal = await terminal(folder, (bytes) => onText(new TextDecoder().decode(bytes)));
    const opening = (bytes) => {
      const path = folder.file(`first-${bytes}.log`, Buffer.concat([generateLog(bytes), Buffer.from("LAST\n")]));
      return async () => {
        const seen = new Promise((resolve) => onText = (text) => text.includes("LAST") && resolve());
        const vfd = live(folder, `--style text ${path}`);
        await seen;
        vfd.kill("SIGKILL");
      };
    };
    return compared(...await race(21, opening(50e6), opening(1000)), "ms");
  },

  async "console-key"() {
    const { log, clock, add, after } = newLog("cu40026");
    const keys = new LogConsole(localSource(log), clock, () => {});
    const size = { columns: 160, rows: 40 };
    await add(realFormats(1.5e6));
    await after(500);
    const times = ["tab", "/", ..."error 12:3", "enter", "up", "page-up", "escape", "l", "e", "E", "home", "l", "end"]
      .map((key) => {
        const began = performance.now();
        const grid = new CellGrid(size.columns, size.rows);
        keys.key(key);
        keys.page((x, y, text, ink, background) => writeText(grid, { x, y, ink, background }, text, () => {}), 0, size);
        return performance.now() - began;
      });
    return [`${fixed(Math.max(...times), 1)} ms at worst`, "", ""];
  },
};
