import { fontPages } from "../font_pages.ts";
import type { ModelSpec } from "../model.ts";
import { CD5220, type CommandSet, ESC_POS } from "./codes.ts";
import { createDriver } from "./driver.ts";
import { createController } from "./emulator.ts";
import { standardCharset } from "./fonts.ts";
import { BRIGHTNESS_STEPS, SIZE, type State } from "./state.ts";

function sharedFacts(commands: CommandSet, slots: number) {
  return {
    ...SIZE,
    kind: "characters",
    // The CD5220's character size and pitch. The dots, the row pitch and the same glass on the DM-D110 are assumed.
    geometry: { dot: [0.85, 1.05], dotPitch: [1.1, 1.325], cellPitch: [8.3, 15] },
    blinkHz: 1,
    brightnessSteps: BRIGHTNESS_STEPS.toReversed(),
    cursorStyles: ["off", "block"],
    hasBlinkFields: false,
    hasOffSwitch: false,
    serial: {
      wires: ["plain"],
      uart: { bauds: [9600, 2400, 4800, 19_200, 38_400, 57_600, 115_200], bitsPerByte: 10 },
      resetMs: 0,
    },
    controller: createController(commands),
    driver: createDriver(commands, slots),
    selfTest: () => fontPages(standardCharset().rom.values(), SIZE),
  } as const;
}

export const cd5220: ModelSpec<State> = {
  id: "cd5220",
  partNumber: "CD5220",
  summary: "Till display, CD5220 set; RS-232 levels",
  // Clones differ in their glyphs' codes and bit order.
  ...sharedFacts(CD5220, 0),
};

export const dmd110: ModelSpec<State> = {
  id: "dmd110",
  partNumber: "DM-D110",
  summary: "Till display, ESC/POS set; RS-232 levels",
  ...sharedFacts(ESC_POS, SIZE.columns),
};
