import { plainCells } from "../content.ts";
import type { ModelSpec, TestStep } from "../model.ts";
import { SPACE, textOf } from "./codes.ts";
import { driver } from "./driver.ts";
import { controller, SIZE, type State } from "./emulator.ts";

/** Section 7.4: characters 20 to 5F advance through the field, about four a second. */
function advancingTest(): TestStep[] {
  const characters = Array.from({ length: 0x40 }, (_, index) => textOf(SPACE + index)).join("");
  return Array.from(characters, (_, index) => ({
    content: { rows: [plainCells(characters.slice(0, index + 1).padStart(SIZE.columns).slice(-SIZE.columns))] },
    showMs: 250,
  }));
}

export const fu209: ModelSpec<State> = {
  id: "fu209",
  partNumber: "FU209SCPB-T22A",
  summary: "Noritake, blink fields, its own UART",
  kind: "segments",
  ...SIZE,
  geometry: { dot: [5.4, 9], dotPitch: [8.4, 9], cellPitch: [8.4, 9] },
  blinkHz: 1,
  brightnessSteps: [100],
  cursorStyles: ["off", "blink"],
  hasBlinkFields: true,
  hasOffSwitch: false,
  serial: {
    wires: ["plain", "bridge"],
    uart: { bauds: [600, 1200, 2400, 4800, 9600, 19200, 38400], bitsPerByte: 11 },
    resetMs: 100,
    unstatedBusyUs: 1000,
  },
  controller,
  driver,
  selfTest: advancingTest,
};
