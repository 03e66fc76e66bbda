// What is sent to a terminal, fed to a real terminal emulator and read back.
import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import * as fc from "fast-check";
import { cmd, Emulator, toArt, toDots } from "../../mod.ts";
import { chalkCodes } from "../../src/host/terminal/chalk_codes.ts";
import { chooseLook } from "../../src/host/terminal/look.ts";
import { findModel } from "../../src/models/registry.ts";
import { Painter } from "../../src/render/ansi.ts";
import { buildPalette } from "../../src/render/blocks/palette.ts";
import { Panel } from "../../src/render/blocks/panel.ts";
import { digitPixels } from "../../src/render/blocks/segment_shapes.ts";
import { segmentMask } from "../../src/fonts/segments.ts";
import { Screen } from "../../src/ui/screen.ts";
import { PRIORITY } from "../../src/ui/status_line.ts";
import { loadWidths } from "../../src/ui/text.ts";
import { MODEL_IDS, play, powerOn, SEEDED } from "../support/modules.ts";

await loadWidths();

const LOOK = { style: "auto", theme: "green", color: "truecolor" };
const TEXT = ["Quick #42, ¥ é @ 8", "jumps ~ over | Wg"];

async function feed(output, cols = 260, rows = 50) {
  const terminal = new xterm.Terminal({ cols, rows, allowProposedApi: true, convertEol: true });
  await new Promise((resolve) => terminal.write(output, resolve));
  const { active } = terminal.buffer;
  const cells = Array.from({ length: rows }, (_, y) =>
    Array.from({ length: cols }, (_, x) => {
      const cell = active.getLine(active.baseY + y).getCell(x);
      return { text: cell.getChars() || " ", fg: cell.getFgColor(), bg: cell.getBgColor() };
    }));
  const cursor = [active.cursorX, active.cursorY];
  terminal.dispose();
  return { cells, cursor, lines: cells.map((row) => row.map(({ text }) => text).join("").trimEnd()) };
}

function glassWith(model, rows = TEXT) {
  const emulator = new Emulator(model);
  emulator.show(rows);
  return emulator.glass();
}

const QUADRANTS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
const BRAILLE_BITS = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const PIXELS = {
  half: [1, 2, (text, _, y) => (y ? "▄█" : "▀█").includes(text)],
  quadrant: [2, 2, (text, x, y) => QUADRANTS.indexOf(text) >> 2 * y + x & 1],
  braille: [2, 4, (text, x, y) => text !== " " && text.codePointAt(0) - 0x2800 & BRAILLE_BITS[y][x]],
};
const green = (colour) => colour >> 8 & 0xff;

for (const model of ["cu40026", "cu16029", "m0216", "gu128x64"]) {
  for (const [style, [across, down, covers]] of Object.entries(PIXELS)) {
    Deno.test(`${model} in ${style} reads back dot for dot`, async () => {
      const glass = glassWith(model);
      const { cells } = await feed(toArt(glass, { style }));
      const seen = [];
      for (let y = 0; y < cells.length * down; y++) {
        for (let x = 0; x < cells[0].length * across; x++) {
          const { text, fg, bg } = cells[Math.floor(y / down)][Math.floor(x / across)];
          const colour = /[ -~•]/.test(text) || !covers(text, x % across, y % down) ? bg : fg;
          if (colour >= 0 && green(colour) > 200) seen.push([x, y]);
        }
      }
      const spread = (x, y) =>
        model === "gu128x64" ? [x, y] : [x + Math.floor(x / 5), y + Math.floor(y / 8) * (down === 2 ? 2 : 4)];
      const wanted = toDots(glass).flatMap((row, y) => row.flatMap((lit, x) => lit ? [spread(x, y)] : []));
      const fromFirst = (dots) => dots.map(([x, y]) => [x - dots[0][0], y - dots[0][1]]);
      assert.deepEqual(fromFirst(seen), fromFirst(wanted));
    });
  }
}

Deno.test("sextants and octants use Unicode's characters for their patterns", () => {
  const drawn = (style, rows) => {
    const module = powerOn("gu128x64");
    module.emulator.show([]);
    return toArt(module.cmd("64 00 60 00 84").data(rows).glass(), { style, color: "none" }).match(/[^\s─│╭╮╰╯ -~]/gu);
  };
  assert.deepEqual(drawn("sextant", "01 00 06 07"), ["\u{1fb00}", "\u{1fb3b}"]);
  assert.deepEqual(drawn("octant", "02 00 0E 0F"), ["\u{1cd00}", "\u{1cde5}"]);
});

Deno.test("every model is block art within 80x24, with a prompt above and below", async () => {
  for (const model of MODEL_IDS) {
    const frame = new Screen(LOOK).compose({
      glass: glassWith(model),
      phase: 0,
      status: [{ text: "status" }],
      hints: [],
    }, { columns: 80, rows: 24 });
    const painter = new Painter();
    const { lines } = await feed(`$ above\n${painter.paint(frame)}${painter.leave()}$ below`, 80, 24);
    assert.equal(lines[0], "$ above");
    assert.match(lines.join("\n"), new RegExp(`[▌▐⠁-⣿][^]*${findModel(model).partNumber}.*\n status.*\n\\$ below`));
  }
});

Deno.test("auto takes the best style that fits, folds the 40x2 below 120 columns, and ends at text", () => {
  const chosen = (model, columns, rows) => {
    const { art } = new Panel(findModel(model), LOOK, { columns, rows }).fit;
    return art ? `${art.mosaic.across}x${art.mosaic.down} ${art.pixelMap.width}` : "text";
  };
  assert.deepEqual([[250, 40], [120, 40], [119, 40], [119, 15], [59, 40]].map((size) => chosen("cu40026", ...size)), [
    "1x2 239",
    "2x2 239",
    "1x2 119",
    "2x4 131",
    "text",
  ]);
  assert.deepEqual([[160, 47], [80, 47], [80, 21], [80, 10]].map((size) => chosen("gu128x64", ...size)), [
    "1x2 128",
    "2x2 128",
    "2x4 128",
    "text",
  ]);
});

Deno.test("no terminal is too small", async () => {
  await fc.assert(
    fc.property(
      fc.constantFrom(...MODEL_IDS),
      fc.integer({ min: 1, max: 130 }),
      fc.integer({ min: 1, max: 30 }),
      fc.boolean(),
      (model, columns, rows, isPage) => {
        const state = {
          glass: glassWith(model),
          phase: 0,
          status: [{ text: "日本語" }],
          hints: ["q quit"],
          help: [["q", "quit"]],
          page: isPage ? () => {} : undefined,
        };
        const frame = new Screen(LOOK).compose(state, { columns, rows });
        assert.ok(
          frame.columns <= columns && frame.rows <= rows && frame.characters.length === frame.columns * frame.rows,
        );
      },
    ),
    SEEDED,
  );
});

Deno.test("sending only the changes leaves what a whole frame would", async () => {
  const text = fc.array(fc.string({ maxLength: 20 }), { maxLength: 2 });
  const looks = ({ cells }) =>
    cells.flat().map(({ text, fg, bg }) => [text, text === " " || fg, text === "█" || bg].join());
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MODEL_IDS),
      fc.constantFrom("half", "quadrant", "text"),
      text,
      text,
      async (model, style, first, second) => {
        const panel = new Panel(findModel(model), { ...LOOK, style }, { columns: 140, rows: 38 });
        const [before, now] = [first, second].map((rows) => panel.draw(glassWith(model, rows), 0));
        const painter = new Painter();
        const patched = await feed(painter.paint(before) + painter.paint(now), 140, 40);
        assert.deepEqual(looks(patched), looks(await feed(new Painter().paint(now), 140, 40)));
        assert.deepEqual([patched.cursor, painter.paint(now)], [[0, 0], ""]);
      },
    ),
    { ...SEEDED, numRuns: 25 },
  );
});

Deno.test("any change of one digit on a 16x2 costs at most 5 kB, in one synchronised write", () => {
  const panel = new Panel(findModel("cu16029"), { ...LOOK, style: "half" }, { columns: 200, rows: 50 });
  const frames = [..."0123456789"].map((digit) =>
    panel.draw(glassWith("cu16029", [`12:38${digit}8 up`, "load 0.88"]), 0)
  );
  for (const from of frames) {
    for (const to of frames.filter((frame) => frame !== from)) {
      const painter = new Painter();
      painter.paint(from);
      const output = painter.paint(to);
      assert.ok(Buffer.byteLength(output) <= 5000, `${Buffer.byteLength(output)} bytes`);
      assert.ok(output.startsWith("\x1b[?2026h") && output.endsWith("\x1b[?2026l"));
    }
  }
});

Deno.test("lit dots have a halo, unlit ones show faintly, and each brightness step is dimmer", async () => {
  const shades = async (
    glass,
  ) => [
    ...new Set(
      (await feed(toArt(glass, { style: "half" }))).cells.slice(1, 11).flatMap((row) => row.slice(2, 99)).map((
        { bg },
      ) => green(bg)),
    ),
  ];
  assert.equal((await shades(glassWith("cu16029", []))).length, 2);
  assert.ok((await shades(glassWith("cu16029"))).length > 8);
  const emulator = new Emulator("gu128x64");
  emulator.show(["8"]);
  const levels = Array.from({ length: 16 }, (_, step) => {
    emulator.execute(cmd(0x40 + step));
    return Math.max(
      ...[...toArt(emulator.glass(), { style: "half" }).matchAll(/48;2;\d+;(\d+);\d+/g)].map((found) =>
        Number(found[1])
      ),
    );
  });
  assert.ok(levels.every((level, step) => step === 0 || level < levels[step - 1]), String(levels));
});

/** The cells of a graphic module with one spot lit in its middle, and where the lit ones are. */
async function glowRoundDot(options, brightness = 100) {
  const display = await play("gu128x64", `brightness ${brightness}\nfill 62 28 4 4`);
  const { cells } = await feed(toArt(display.glass(), options));
  const isLit = ({ text, fg, bg }) => (bg >= 0 && green(bg) > 150) || (text !== " " && fg >= 0 && green(fg) > 150);
  const lit = cells.slice(0, -1).flatMap((row, y) => row.flatMap((cell, x) => isLit(cell) && y < 25 ? [[x, y]] : []));
  return { cells, lit };
}

for (const style of ["half", "quadrant", "sextant", "octant", "braille"]) {
  Deno.test(`in ${style} the light falls off steadily away from a lit dot, to the unlit phosphor`, async () => {
    const { cells, lit } = await glowRoundDot({ style });
    const [x, y] = lit[0];
    const shade = ({ text, fg, bg }) => text === " " ? green(bg) : (green(fg) + green(bg)) / 2;
    const unlit = shade(cells[y][x - 20]);
    for (const [dx, dy] of [[-1, 0], [0, -1], [-1, -1]]) {
      const way = Array.from({ length: 6 }, (_, step) => shade(cells[y + dy * (step + 1)][x + dx * (step + 1)]));
      assert.ok(way.every((value, step) => step === 0 || value <= way[step - 1]), `${way}`);
      assert.ok(way[0] > unlit && way.at(-1) === unlit, `${way}`);
      if (dy === 0) assert.ok(new Set(way).size >= 3, `${way}`);
    }
  });
}

Deno.test("dimming dims the glow, and leaves unlit dots as they are", async () => {
  const [bright, dim] = [await glowRoundDot({ style: "half" }), await glowRoundDot({ style: "half" }, 30)];
  const [x, y] = bright.lit[0];
  assert.ok(green(dim.cells[y][x - 1].bg) < green(bright.cells[y][x - 1].bg));
  assert.equal(dim.cells[y][x - 20].bg, bright.cells[y][x - 20].bg);
});

Deno.test("at 256 colours the glow has several greys, and the unlit dots one of their own", async () => {
  const greys = async (rows) => {
    const { cells } = await feed(toArt(glassWith("cu16029", rows), { style: "half", color: "256" }));
    return new Set(cells.slice(1, 11).flatMap((row) => row.slice(2, 99)).map(({ bg }) => bg).filter((bg) => bg >= 232));
  };
  assert.equal((await greys([])).size, 2);
  assert.ok((await greys(TEXT)).size >= 5);
});

Deno.test("a short status line drops advice and the rate before any key, and the list of keys brings no advice", () => {
  const line = (model, state, size) => {
    const frame = new Screen(LOOK).compose(
      { glass: glassWith(model), phase: 0, hints: [], status: [], ...state },
      size,
    );
    return frame.characters.slice(-frame.columns).join("").trim().split(/ {2,}/);
  };
  const status = [{ text: "cu40026", priority: PRIORITY.model }, { text: "1,204 lines" }, {
    text: "0/s",
    priority: PRIORITY.rate,
  }];
  const hints = ["q quit", "? keys", "Tab console", "Space pause", "s style"];
  const shown = (columns) => line("cu40026", { status, hints }, { columns, rows: 24 });
  assert.deepEqual(shown(110), ["cu40026", "1,204 lines", "0/s", "120 columns show it whole", ...hints]);
  assert.deepEqual(shown(74), ["cu40026", "1,204 lines", ...hints]);
  assert.deepEqual(shown(42), ["1,204 lines", ...hints.slice(0, 3)]);
  const help = Array(14).fill(["q", "quit"]);
  assert.deepEqual(line("cu20045", { status, help }, { columns: 80, rows: 24 }), ["cu40026", "1,204 lines", "0/s"]);
});

Deno.test("the two phases of a blink differ where the module blinks, and only there", () => {
  const phases = (module) =>
    [0, 1].map((phase) =>
      new Panel(module.emulator.model, { ...LOOK, style: "text" }, { columns: 44, rows: 4 }).draw(module.glass(), phase)
        .characters.slice(44, 88).join("").trim()
    );
  assert.deepEqual(phases(powerOn("cu40026").text("ab\x14")), ["ab", "ab█"]);
  assert.deepEqual(phases(powerOn("cu40026").text("ab\x16")), ["ab_", "ab"]);
  assert.deepEqual(phases(powerOn("fu209").text("A\vB\fC")), ["ABC", "A C"]);
});

Deno.test("each colour depth uses only its own codes", () => {
  const art = (color, theme?) => toArt(glassWith("cu16029"), { color, theme });
  assert.ok(!art("none").includes("\x1b"));
  assert.doesNotMatch(art("16"), /[34]8;/);
  assert.doesNotMatch(art("256"), /[34]8;2;/);
  assert.match(art("256"), /38;5;/);
  assert.equal(new Set(["green", "amber", "blue", "white"].map((theme) => art("truecolor", theme))).size, 4);
});

Deno.test("the library's colour codes are chalk's", () => {
  for (const depth of ["truecolor", "256", "16"]) {
    assert.deepEqual(buildPalette("amber", depth, 75), buildPalette("amber", depth, 75, chalkCodes));
  }
});

Deno.test("colour and style follow the flag, then FORCE_COLOR, NO_COLOR, the terminal and the locale", () => {
  const look = (env, color = "auto", isTerminal = true) =>
    chooseLook({ ...LOOK, color }, isTerminal, (name) => ({ TERM: "xterm-256color", ...env })[name]);
  const depths = [
    look({}),
    look({ COLORTERM: "truecolor" }),
    look({ TERM: "linux" }),
    look({ NO_COLOR: "1" }),
    look({}, "auto", false),
    look({ FORCE_COLOR: "3" }, "auto", false),
    look({ FORCE_COLOR: "0" }),
    look({ NO_COLOR: "1" }, "16"),
  ];
  assert.deepEqual(depths.map(({ color }) => color), [
    "256",
    "truecolor",
    "16",
    "none",
    "none",
    "truecolor",
    "none",
    "16",
  ]);
  assert.deepEqual(
    [{ TERM: "dumb" }, { LANG: "C" }, { LANG: "C", LC_ALL: "de_DE.utf8" }].map((env) => look(env).style),
    ["text", "text", "auto"],
  );
});

Deno.test("wide characters and escape sequences do not break a line of the console", async () => {
  const page = (write, top) =>
    ["日本語".repeat(20), "a👩‍👩‍👧e\u0301\x1b[31mb"].forEach((text, row) => write(0, top + row, text, 0));
  const frame = new Screen({ ...LOOK, style: "text" }).compose({
    glass: glassWith("cu16029"),
    phase: 0,
    status: [{ text: "end" }],
    hints: [],
    page,
  }, { columns: 21, rows: 10 });
  const { lines, cursor } = await feed(new Painter().paint(frame), 21, 10);
  assert.equal(lines[4].replaceAll(" ", ""), "日本語日本語日本語日");
  assert.match(lines[5], /\?\[31mb$/);
  assert.deepEqual([lines[9], cursor], [" end", [0, 0]]);
});

Deno.test("Windows Terminal has true colour, and the Linux console only half blocks and square corners", () => {
  const look = (env) => chooseLook({ ...LOOK, color: "auto" }, true, (name) => env[name]);
  assert.equal(look({ WT_SESSION: "1" }).color, "truecolor");
  assert.equal(look({ TERM: "screen-256color", TMUX: "1", COLORTERM: "truecolor" }).color, "truecolor");
  for (const model of MODEL_IDS) {
    for (const columns of [80, 240]) {
      const frame = new Panel(findModel(model), look({ TERM: "linux" }), { columns, rows: 60 }).draw(
        glassWith(model, ["Hi"]),
        0,
      );
      assert.match(frame.characters.join(""), /^[ -~▀▄█┌─┐│└┘]+$/);
    }
  }
});

Deno.test("the most useful keys stay on a short status line, and a wide character does not move what follows it", async () => {
  const state = {
    glass: glassWith("fu209"),
    phase: 0,
    status: [{ text: "日本 x" }],
    hints: ["q quit", "? keys", "Space pause"],
  };
  const output = new Painter().paint(new Screen({ ...LOOK, style: "text" }).compose(state, { columns: 26, rows: 9 }));
  assert.match((await feed(output)).lines.join("\n"), /x +q quit {2}\? keys$/m);
  assert.ok(output.includes("日\x1b[4G本"));
});

Deno.test("at 256 colours the glass has only greys behind its dots", () => {
  const module = new Emulator("cu16029");
  module.show(["██████ glow", "██████"]);
  const backgrounds = [...toArt(module.glass(), { color: "256", style: "quadrant" }).matchAll(/48;5;(\d+)/g)];
  assert.ok(new Set(backgrounds.map(([, index]) => index)).size > 3);
  assert.deepEqual(backgrounds.filter(([, index]) => index < 232), []);
});

Deno.test("a point touches no segment, even at a corner", () => {
  const size = { width: 5, height: 9, pitch: 7 };
  const pixels = digitPixels(size);
  const point = pixels.indexOf(segmentMask("."));
  assert.deepEqual([-1, 0, 1].map((aside) => pixels[point - size.pitch + aside]), [0, 0, 0]);
});
