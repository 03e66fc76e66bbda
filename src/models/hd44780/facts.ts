import { Charset, NORITAKE } from "../../fonts/charset.ts";
import { parseDots } from "../../fonts/dots.ts";
import { PT6314_ROM } from "../../fonts/rom.ts";
import { fontPages } from "../font_pages.ts";
import type { Geometry, ModelSpec, TestStep } from "../model.ts";
import { createDriver } from "./driver.ts";
import { createController } from "./emulator.ts";
import { BRIGHTNESS_STEPS, type Chip, CURSORS, type State } from "./state.ts";

const BACKPACKS = ["lcdserializer", "los-panel", "vdr-lcd", "pertelian", "ezio", "picanlcd", "pcf8574"];
const RESET_MS = 5;
const PT6314 = new Charset(PT6314_ROM);

type Size = Pick<Chip, "rows" | "columns">;

/** The two 16x2 modules use the same glass. */
const SIXTEEN_BY_TWO = {
  rows: 2,
  columns: 16,
  geometry: { dot: [0.53, 0.89], dotPitch: [0.83, 1.19], cellPitch: [5.26, 9.81], underlineTop: 8.33 },
} as const;

function sharedFacts(glass: Size & { geometry: Geometry }, traits: Omit<Chip, keyof Size | "hasUnderline">) {
  const { rows, columns, geometry } = glass;
  const chip = { ...traits, rows, columns, hasUnderline: geometry.underlineTop !== undefined };
  return {
    ...glass,
    kind: "characters",
    brightnessSteps: BRIGHTNESS_STEPS,
    cursorStyles: chip.hasUnderline ? CURSORS : ["off", "block"] as const,
    hasBlinkFields: false,
    hasOffSwitch: true,
    controller: createController(chip),
    driver: createDriver(chip),
  } as const;
}

/** CU16029 section 8.4: checker patterns in every position. */
function checkerTest({ rows, columns }: Size): TestStep[] {
  const checkers = ["150A150A150A15", "0A150A150A150A"].map((rows) => ({ text: "#", dots: parseDots(rows) }));
  return [0, 1, 0, 1].map((which) => ({
    content: { rows: Array(rows).fill(Array(columns).fill(checkers[which])) },
    showMs: 1000,
  }));
}

/** Noritake's CU-U series has one controller and one ROM behind glasses of several sizes. */
function noritake(
  facts: Pick<ModelSpec, "id" | "partNumber" | "summary" | "rows" | "columns" | "geometry">,
): ModelSpec<State> {
  return {
    ...facts,
    blinkHz: 1.1,
    startUpMs: 260,
    serial: { wires: [...BACKPACKS, "bridge"], resetMs: RESET_MS },
    selfTest: () => checkerTest(facts),
    ...sharedFacts(facts, {
      charset: NORITAKE,
      brightnessIn: "next-byte",
      hasOneLineMode: false,
      hasBusyFlag: true,
      statesClearTime: true,
    }),
  };
}

export const cu16029 = noritake({
  id: "cu16029",
  partNumber: "CU16029ECPB-W1J",
  summary: "Noritake, 8 user glyphs, 4 brightness steps",
  ...SIXTEEN_BY_TWO,
});

export const cu20025 = noritake({
  id: "cu20025",
  partNumber: "CU20025ECPB-W1J",
  summary: "Noritake, as cu16029",
  rows: 2,
  columns: 20,
  geometry: { dot: [0.4, 0.5], dotPitch: [0.5, 0.7], cellPitch: [3.6, 6.1], underlineTop: 4.9 },
});

export const cu20045 = noritake({
  id: "cu20045",
  partNumber: "CU20045SCPB-U2J",
  summary: "Noritake, as cu16029 without an underline",
  rows: 4,
  columns: 20,
  geometry: { dot: [0.4, 0.5], dotPitch: [0.5, 0.7], cellPitch: [3.6, 5.4] },
});

export const cu40025 = noritake({
  id: "cu40025",
  partNumber: "CU40025SCPB-W6J",
  summary: "Noritake, as cu16029",
  rows: 2,
  columns: 40,
  geometry: { dot: [0.38, 0.5], dotPitch: [0.48, 0.7], cellPitch: [3.5, 6.1], underlineTop: 4.9 },
});

export const m0216: ModelSpec<State> = {
  id: "m0216",
  partNumber: "M0216MD-162MDBR2-J",
  summary: "Newhaven, as cu16029 plus one-line mode",
  blinkHz: 1,
  serial: { wires: [...BACKPACKS, "pt6314", "bridge"], resetMs: RESET_MS },
  selfTest: () => fontPages(PT6314_ROM.values(), SIXTEEN_BY_TWO),
  ...sharedFacts(SIXTEEN_BY_TWO, {
    charset: PT6314,
    brightnessIn: "function-set",
    hasOneLineMode: true,
    statesClearTime: false,
    hasBusyFlag: false,
  }),
};
