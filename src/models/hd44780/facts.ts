import { Charset, NORITAKE } from "../../fonts/charset.ts";
import { parseDots } from "../../fonts/dots.ts";
import { PT6314_ROM } from "../../fonts/rom.ts";
import { fontPages } from "../font_pages.ts";
import type { ModelSpec, TestStep } from "../model.ts";
import { createDriver } from "./driver.ts";
import { createController } from "./emulator.ts";
import { BRIGHTNESS_STEPS, type Chip, CURSORS, SIZE, type State } from "./state.ts";

const BACKPACKS = ["lcdserializer", "los-panel", "vdr-lcd", "pertelian", "ezio", "picanlcd"];
const RESET_MS = 5;
const PT6314 = new Charset(PT6314_ROM);

/** Both modules use the same glass. */
function sharedFacts(chip: Chip) {
  return {
    ...SIZE,
    kind: "characters",
    geometry: { dot: [0.53, 0.89], dotPitch: [0.83, 1.19], cellPitch: [5.26, 9.81], underlineTop: 8.33 },
    brightnessSteps: BRIGHTNESS_STEPS,
    cursorStyles: CURSORS,
    hasBlinkFields: false,
    hasOffSwitch: true,
    controller: createController(chip),
    driver: createDriver(chip),
  } as const;
}

/** CU16029 section 8.4: checker patterns in every position. */
function checkerTest(): TestStep[] {
  const checkers = ["150A150A150A15", "0A150A150A150A"].map((rows) => ({ text: "#", dots: parseDots(rows) }));
  return [0, 1, 0, 1].map((which) => ({
    content: { rows: Array(SIZE.rows).fill(Array(SIZE.columns).fill(checkers[which])) },
    holdMs: 1000,
  }));
}

export const cu16029: ModelSpec<State> = {
  id: "cu16029",
  partNumber: "CU16029ECPB-W1J",
  summary: "Noritake, 8 user glyphs, 4 brightness steps",
  blinkHz: 1.1,
  serial: { wires: [...BACKPACKS, "bridge"], resetMs: RESET_MS },
  selfTest: checkerTest,
  ...sharedFacts({ charset: NORITAKE, brightnessIn: "next-byte", hasOneLineMode: false, hasBusyFlag: true }),
};

export const m0216: ModelSpec<State> = {
  id: "m0216",
  partNumber: "M0216MD-162MDBR2-J",
  summary: "Newhaven, as cu16029 plus one-line mode",
  blinkHz: 1,
  serial: { wires: [...BACKPACKS, "pt6314", "bridge"], resetMs: RESET_MS },
  selfTest: () => fontPages(PT6314_ROM.values(), SIZE),
  ...sharedFacts({ charset: PT6314, brightnessIn: "function-set", hasOneLineMode: true, hasBusyFlag: false }),
};
