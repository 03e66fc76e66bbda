import { FIRST_CODE } from "../../fonts/national_sets.ts";
import type { BitmapSize } from "../bitmap.ts";
import { textSizeOf } from "../bitmap_text.ts";
import { fontPages } from "../font_pages.ts";
import type { Geometry, ModelSpec } from "../model.ts";
import { RESET_MS } from "./commands.ts";
import { driver } from "./driver.ts";
import { createController } from "./emulator.ts";
import { romGlyph } from "./rom.ts";
import { BRIGHTNESS_STEPS, type State } from "./state.ts";

function firstFont() {
  return Array.from({ length: 0x100 - FIRST_CODE }, (_, index) => romGlyph("USA", "PC437", FIRST_CODE + index));
}

function gu7000(size: BitmapSize, letter: string, geometry: Omit<Geometry, "cellPitch">): ModelSpec<State> {
  const id = `gu${size.width}x${size.height}`;
  return {
    id,
    partNumber: `${id.toUpperCase()}${letter}-7000`,
    summary: "Noritake GU-7000; RS-232 or 5 V",
    kind: "graphic",
    bitmapSize: size,
    ...textSizeOf(size),
    geometry: { ...geometry, cellPitch: [0, 0] },
    blinkHz: 1,
    brightnessSteps: BRIGHTNESS_STEPS.toReversed(),
    cursorStyles: ["off"],
    hasBlinkFields: false,
    hasOffSwitch: true,
    startUpMs: RESET_MS,
    serial: {
      wires: ["plain"],
      uart: { bauds: [38_400, 9600, 19_200, 115_200], bitsPerByte: 10 },
      resetMs: RESET_MS,
      bufferBytes: 12,
    },
    controller: createController(size),
    driver,
    selfTest: () => fontPages(firstFont(), textSizeOf(size)),
  };
}

export const gu140x32 = gu7000({ width: 140, height: 32 }, "F", { dot: [0.35, 0.53], dotPitch: [0.5, 0.68] });
// The dots of these two are assumed.
export const gu140x16 = gu7000({ width: 140, height: 16 }, "G", { dot: [0.35, 0.575], dotPitch: [0.5, 0.725] });
export const gu112x16 = gu7000({ width: 112, height: 16 }, "G", { dot: [0.32, 0.575], dotPitch: [0.47, 0.725] });
