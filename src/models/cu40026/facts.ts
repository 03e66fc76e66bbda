import { fontPages } from "../font_pages.ts";
import type { ModelSpec } from "../model.ts";
import { driver } from "./driver.ts";
import { controller, RESET_RECOVERY_MS, SIZE, type State } from "./emulator.ts";
import { FONTS } from "./fonts.ts";

const RESET_PULSE_MS = 50;

export const cu40026: ModelSpec<State> = {
  id: "cu40026",
  partNumber: "CU40026SCPB-S26A",
  summary: "Noritake, 5 national fonts, 2 user glyphs",
  kind: "characters",
  ...SIZE,
  geometry: { dot: [0.5, 0.55], dotPitch: [0.7, 0.75], cellPitch: [4.75, 9.7], underlineTop: 5.75 },
  blinkHz: 1,
  brightnessSteps: [100],
  cursorStyles: ["off", "underline", "block", "blink"],
  hasBlinkFields: false,
  hasOffSwitch: false,
  startUpMs: RESET_RECOVERY_MS,
  serial: { wires: ["plain", "bridge"], resetMs: RESET_PULSE_MS + RESET_RECOVERY_MS },
  controller,
  driver,
  // Section 8.6: the test mode shows every ROM character.
  selfTest: () => fontPages(FONTS[0].charset().rom.values(), SIZE),
};
