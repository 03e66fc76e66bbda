import assert from "node:assert/strict";
import { Emulator } from "../../mod.ts";
import { findModel, MODEL_IDS } from "../../src/models/registry.ts";
import { closingOf, Painter } from "../../src/render/ansi.ts";
import { photoMaker } from "../../src/render/photo/photo_panel.ts";
import { PictureScreen } from "../support/picture_screen.ts";

const LOOK = { style: "auto", theme: "amber", color: "truecolor" };
const CELL = { width: 9, height: 19 };

async function panelOf(protocol, model, room = { columns: 80, rows: 21 }) {
  return (await photoMaker({ protocol, cell: CELL, mayBeXterm: protocol === "sixel" }))(findModel(model), LOOK, room);
}

function glassWith(model, ...rows) {
  const emulator = new Emulator(model);
  emulator.show(rows.slice(0, emulator.model.rows));
  return emulator.glass();
}

for (const protocol of ["sixel", "kitty"]) {
  for (const model of MODEL_IDS) {
    Deno.test(`${protocol} leaves a new camera's picture of ${model} after a run of changes, within 80x24`, async () => {
      const [panel, painter, screen] = [await panelOf(protocol, model), new Painter(), new PictureScreen(CELL)];
      const glasses = ["Hello, world", "Hello, World", "", "1          2", "3          4", "at 12:45"]
        .map((text, step) => ({ ...glassWith(model, text, `step ${step}`), brightness: step < 4 ? 100 : 50 }));
      for (const glass of glasses) screen.write(painter.paint(panel.draw(glass, 0)));
      const frame = (await panelOf(protocol, model)).draw(glasses.at(-1), 0);
      screen.assertShows(frame.picture);
      assert.ok(frame.columns <= 80 && frame.rows <= 21);
      assert.deepEqual([screen.row, screen.column], [0, 0]);
      assert.equal(painter.paint(panel.draw(glasses.at(-1), 0)), "");
    });
  }

  Deno.test(`${protocol} keeps a picture whole in a terminal that holds few and small ones, and its memory flat`, async () => {
    const panel = await panelOf(protocol, "cu40026", { columns: 160, rows: 47 });
    const [painter, screen] = [new Painter(), new PictureScreen(CELL)];
    const show = (step) => {
      const frame = panel.draw(glassWith("cu40026", `${step}`.padEnd(39) + step % 7), 0);
      screen.write(painter.paint(frame));
      return frame.picture;
    };
    show(0);
    const held = screen.pictures.size;
    for (let step = 1; step < 20; step++) show(step);
    screen.assertShows(show(20));
    assert.ok([...screen.pictures.values()].every(({ width }) => width <= 1000));
    if (protocol === "kitty") assert.equal(screen.pictures.size, held);
  });

  Deno.test(`${protocol} sends one changed character as a patch, over the old picture`, async () => {
    const [panel, painter] = [await panelOf(protocol, "cu40026"), new Painter()];
    const [whole, patch] = [1, 8].map((digit) =>
      painter.paint(panel.draw(glassWith("cu40026", "kernel: usb 1-1.2: new full-speed device", `12:45:0${digit}`), 0))
    );
    assert.ok(patch.length < (protocol === "sixel" ? 4096 : 12_288) && patch.length < whole.length / 4);
    assert.ok(!patch.includes("\x1b[J") && !patch.includes("\x1b[2K") && !patch.includes("a=d"));
  });

  Deno.test(`a ${protocol} frame that is cut short is closed, with the cursor back at its top`, async () => {
    const frame = new Painter().paint((await panelOf(protocol, "cu16029")).draw(glassWith("cu16029", "cut"), 0));
    const closing = closingOf(frame.slice(0, frame.length >> 1));
    assert.ok(closing.startsWith("\x1b\\") && closing.endsWith("\x1b8\x1b[?7h\x1b[?2026l"));
    assert.equal(closing.includes("m=0"), protocol === "kitty");
    assert.ok(!closingOf(frame).includes("\x1b8"));
  });
}

Deno.test("a picture that was left keeps its kitty ids, and one that is replaced gives them up", async () => {
  const [panel, painter, screen] = [await panelOf("kitty", "fu209"), new Painter(), new PictureScreen(CELL)];
  const frame = panel.draw(glassWith("fu209", "ONE"), 0);
  const strips = screen.write(painter.paint(frame)).pictures.size;
  assert.equal(screen.write(painter.paint(frame, ["a line above"])).pictures.size, strips);
  screen.assertShows(frame.picture, 1);
  assert.equal(screen.write(painter.leave() + painter.paint(frame)).pictures.size, 2 * strips);
});

Deno.test("there is no photograph where its dots would run together", async () => {
  assert.equal(await panelOf("sixel", "cu40026", { columns: 40, rows: 21 }), undefined);
});

Deno.test("a sixel picture that a smaller one replaces is pushed out of the terminal's memory", async () => {
  const [painter, screen, glass] = [new Painter(), new PictureScreen(CELL), glassWith("gu128x64", "shrinking")];
  const [large, small] = await Promise.all(
    [30, 15].map(async (rows) => (await panelOf("sixel", "gu128x64", { columns: 100, rows })).draw(glass, 0)),
  );
  screen.write(painter.paint(large) + painter.paint(small)).assertShows(small.picture);
});
