import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatCycle } from "../../src/bus.ts";
import { VirtualClock } from "../../src/clock.ts";
import { Animation } from "../../src/render/animation.ts";
import { Recorder } from "../../src/script/recorder.ts";
import { anyCycle, manyOf, MODEL_IDS, newDisplay, play, powerOn, rowsOf, SEEDED } from "../support/modules.ts";

async function record(model, script) {
  const display = newDisplay(model);
  let text = "";
  const recorder = new Recorder(display, (part) => text += part);
  display.attach(recorder);
  await play(display, script);
  recorder.end();
  return { text, display };
}

const statement = fc.oneof(
  anyCycle.map(formatCycle),
  fc.constantFrom(
    "clear",
    "print héllo",
    "blink 3.5",
    "center 1 ñ ｱ",
    "bar 1 33",
    "spark 1 3 1 4",
    "brightness 50",
    "cursor block",
    "off",
    "on",
    "sleep 333us",
    "sleep 0.7s",
    "at 1 9",
  ),
);

for (const model of MODEL_IDS) {
  Deno.test(`${model}: a recording replays to the same dots, at the same times`, async () => {
    await fc.assert(
      fc.asyncProperty(manyOf(statement, 25), async (statements) => {
        const original = await record(model, statements.join("\n"));
        const replay = await record(model, original.text);
        assert.deepEqual(replay.display.glass(), original.display.glass());
        assert.ok(replay.text.endsWith(original.text.replace(/^.*\n.*\n/, "")));
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });
}

Deno.test("a recording names its format and model, and is written in whole lines", async () => {
  const { text } = await record("fu209", "print hi\nsleep 1.5s\ncmd 41\nread data");
  assert.equal(
    text,
    "# vfd recording, format 1\nmodel fu209\nreset\ndata 11 0E 0C 0A 0D\ndata 48 49\nsleep 1500ms\ncmd 41\nread data\n",
  );
});

Deno.test("a stored format 1 recording still plays", async () => {
  const display = await play("cu16029", await Deno.readFile(new URL("../fixtures/format-1.vfd", import.meta.url)));
  assert.deepEqual([rowsOf(display.glass()), display.glass().brightness], [["café", "          second"], 50]);
});

Deno.test("an animation plays blinking out, and is cut at ten minutes with a warning", async () => {
  const add = async (script) => {
    const display = newDisplay("fu209");
    const animation = new Animation(display.clock, (reason) => display.warnings.push(reason));
    display.attach({ flush: () => animation.add(() => display.glass()) });
    await play(display, script);
    return [animation.timedGlasses().map(({ phase, endMs }) => [phase, endMs]), display.warnings];
  };
  assert.deepEqual(await add("print a\nsleep 200ms\nblink b\nsleep 1s"), [
    [[0, 200], [0, 500], [1, 1000], [0, 1200]],
    [],
  ]);
  assert.deepEqual(await add("print a\nsleep 1h\nprint b"), [[[0, 600_000]], [
    "10 minutes",
  ]]);
});

Deno.test("an animation keeps only the last glass of each tick", () => {
  const animation = new Animation(new VirtualClock(), assert.fail);
  const module = powerOn("fu209");
  for (let count = 0; count < 7000; count++) animation.add(module.text(`\r${count}`).glass);
  assert.deepEqual(animation.timedGlasses().map(({ glass }) => rowsOf(glass)), [["6999"]]);
});
