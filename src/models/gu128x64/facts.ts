import { NORITAKE_ROM } from "../../fonts/rom.ts";
import { textSizeOf } from "../bitmap_text.ts";
import { fontPages } from "../font_pages.ts";
import type { ModelSpec } from "../model.ts";
import { driver } from "./driver.ts";
import { BRIGHTNESS_STEPS, controller, SIZE, type State } from "./emulator.ts";

export const gu128x64: ModelSpec<State> = {
  id: "gu128x64",
  partNumber: "GU128X64-800A",
  summary: "Noritake, 2 layers, 16 brightness steps",
  kind: "graphic",
  bitmapSize: SIZE,
  ...textSizeOf(SIZE),
  geometry: { dot: [0.5, 0.5], dotPitch: [0.65, 0.65], cellPitch: [0, 0] },
  blinkHz: 1,
  brightnessSteps: BRIGHTNESS_STEPS,
  cursorStyles: ["off"],
  hasBlinkFields: false,
  hasOffSwitch: true,
  serial: { wires: ["bridge"], resetMs: 5 },
  controller,
  driver,
  selfTest: () => fontPages(NORITAKE_ROM.values(), textSizeOf(SIZE)),
};
