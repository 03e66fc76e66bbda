import assert from "node:assert/strict";
import * as fc from "fast-check";
import { cmd, data, Emulator, models } from "../../mod.ts";
import { EmulatorCore } from "../../src/models/emulator_core.ts";
import { planRestore } from "../../src/models/planner.ts";
import { findModel } from "../../src/models/registry.ts";
import { anyByte, anyCycle, anyWrite, inPieces, manyOf, MODEL_IDS, SEEDED } from "../support/modules.ts";

function after(model, cycles) {
  const interpreter = new EmulatorCore(findModel(model));
  for (const cycle of cycles) interpreter.execute(cycle);
  return interpreter;
}

/** How many numbers, strings and flags a value holds. */
const sizeOf = (value) =>
  value && typeof value === "object" ? Object.values(value).reduce((sum, part) => sum + sizeOf(part), 0) : 1;
const looks = ({ cells, ...rest }) => ({ ...rest, cells: cells.map(({ shape, blinks }) => [shape, blinks]) });

Deno.test("the library lists the models, the five first", () => {
  assert.deepEqual(models.map(({ id }) => id), MODEL_IDS);
});

for (const model of MODEL_IDS) {
  Deno.test(`${model}: no cycles throw or grow the state, and each has an explanation`, async () => {
    const limit = sizeOf(after(model, []).state) + 16;
    await fc.assert(
      fc.property(manyOf(anyCycle, 600), (cycles) => {
        const interpreter = after(model, []);
        for (const cycle of cycles) {
          assert.doesNotMatch(interpreter.explain(cycle), /^$|undefined|NaN/);
          const byte = interpreter.execute(cycle);
          assert.ok(cycle.type === "read" ? byte >= 0 && byte <= 0xff : byte === undefined);
        }
        assert.equal(interpreter.glass().model, model);
        assert.ok(sizeOf(interpreter.state) <= limit);
      }),
      SEEDED,
    );
  });

  Deno.test(`${model}: bytes give the same result in bulk, in any pieces, as a cycle at a time`, async () => {
    const text = fc.oneof(anyByte, fc.integer({ min: 0x20, max: 0x7e }), fc.integer({ min: 0x20, max: 0x7e }));
    await fc.assert(
      fc.property(manyOf(anyWrite, 20), manyOf(text, 400), fc.constantFrom(1, 2, 3, 50, 400), (setUp, bytes, size) => {
        const [single, bulk] = [after(model, [...setUp, ...bytes.map(data)]), after(model, setUp)];
        for (const piece of inPieces(Uint8Array.from(bytes), size)) bulk.writeData(piece);
        assert.deepEqual([bulk.state, bulk.readyAt, bulk.location], [single.state, single.readyAt, bytes.length]);
      }),
      SEEDED,
    );
  });

  Deno.test(`${model}: a reset undoes everything`, async () => {
    await fc.assert(
      fc.property(
        manyOf(anyCycle),
        (cycles) => assert.deepEqual(after(model, [...cycles, { type: "reset" }]).state, after(model, []).state),
      ),
      SEEDED,
    );
  });

  Deno.test(`${model}: restoring brings a module in any state to the emulator's, and they stay in step`, async () => {
    await fc.assert(
      fc.property(manyOf(anyWrite), manyOf(anyWrite), (wanted, leftover) => {
        const [emulator, real] = [after(model, wanted), after(model, leftover)];
        // Nothing but a reset cures a cu40026 whose ESC is, or is about to be, a user font.
        const lostEscape = ({ userFonts = [], definition }) =>
          userFonts.some(({ code }) => code === 0x1b) || definition?.[0] === 0x1b;
        // A set-up command can ask for 64 KB.
        const isInSetUp = ({ sequence, sequenceLength }) =>
          sequenceLength > 2 && sequence[0] === 0x1f && sequence[1] === 0x28;
        fc.pre(!lostEscape(real.state) && !lostEscape(emulator.state) && !isInSetUp(real.state));
        for (const cycle of planRestore(emulator, () => true)) real.execute(cycle);
        assert.deepEqual(looks(real.glass()), looks(emulator.glass()));
        for (const cycle of [0x41, 0x41, 0x41].map(data)) [real, emulator].forEach((module) => module.execute(cycle));
        assert.deepEqual(looks(real.glass()), looks(emulator.glass()));
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });
}

Deno.test("an emulator without a clock is never busy", () => {
  const module = new Emulator("CU16029ECPB-W1J");
  module.execute(cmd(0x01));
  assert.equal(module.execute({ type: "read", register: "cmd" }), 0);
});
