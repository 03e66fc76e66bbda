import { fontPages } from "../font_pages.ts";
import type { Geometry, ModelSpec } from "../model.ts";
import { asciiCharset, driver } from "./driver.ts";
import { COLUMNS, createController, type State } from "./emulator.ts";

/** The size of a character is the manual's. Its dots and the pitches are assumed. */
function wincor(id: string, rows: number, geometry: Geometry): ModelSpec<State> {
  const size = { rows, columns: COLUMNS };
  return {
    id,
    partNumber: id.toUpperCase(),
    summary: "Wincor till display; RS-232 levels",
    kind: "characters",
    ...size,
    geometry,
    blinkHz: 1,
    brightnessSteps: [100],
    cursorStyles: ["off"],
    hasBlinkFields: false,
    hasOffSwitch: false,
    serial: { wires: ["plain"], uart: { bauds: [9600, 1200, 2400, 4800], bitsPerByte: 10, parity: "odd" }, resetMs: 0 },
    controller: createController(rows),
    driver,
    selfTest: () => fontPages(asciiCharset().rom.values(), size),
  };
}

export const ba63 = wincor("ba63", 2, { dot: [1, 1.1], dotPitch: [1.3, 1.4], cellPitch: [8.6, 14] });
export const ba66 = wincor("ba66", 4, { dot: [0.52, 0.56], dotPitch: [0.67, 0.74], cellPitch: [4.8, 8] });
