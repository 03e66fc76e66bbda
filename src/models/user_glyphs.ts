// Decides which cells of a dot-matrix glass come from ROM, and which get the few user-defined slots.
import { type Charset, dotsOfCharacter } from "../fonts/charset.ts";
import { ALL_DOTS, dotDistance, type Dots } from "../fonts/dots.ts";
import { isAscii, spell, type Transliterate } from "../fonts/spelling.ts";
import { dotsOfBlock, formsOfSymbol } from "../fonts/symbols.ts";
import { BLANK, type Cell, plainCells } from "./content.ts";
import type { Driver } from "./model.ts";

/** A ROM code, or dots that need a slot. */
export type Choice = number | { readonly dots: Dots };

/** Stand-ins for drawn characters that find no slot, where removing the accent gives none. */
const STAND_INS = new Map(
  ("ßs łl ŁL đd ĐD ðd þp ÞP ıi œo ŒO øo ØO æa ÆA €E £L ¥Y ¢c ±+ ×x ÷/ ¿? ¡! «< »> μu αa βb εe θo σo ρp πp ΩO ΣE " +
    "℃C ℉F ≤< ≥> ¦| [( ]) {( }) \\/ |! ~-").split(" ").map((pair) => [pair[0], pair[1]]),
);

/** ROM characters that can pass for part of a bar or a sparkline. */
const ROUGH_PATTERNS = " _=█▌▐▄▀";

/** The text side of a driver, for a dot-matrix module with this ROM and so many slots. */
export function dotMatrixText(charset: () => Charset, slots: number): Pick<Driver<unknown>, "shape" | "canDraw"> {
  const has = (character: string) => {
    if (charset().codeOf(character) !== undefined || dotsOfBlock(character) !== undefined) return true;
    const dots = dotsOfCharacter(character);
    return dots !== undefined && (slots > 0 || charset().codeWithDots(dots) !== undefined);
  };
  const shape = (text: string, toAscii: Transliterate, taken = new Set<Dots>()): Cell[] => {
    if (isAscii(text)) return plainCells(text);
    const claimed = new Set<string>();
    const covers = (letters: string[]) => {
      // A lone letter with a stand-in, as in 10 kΩ, is a symbol and takes its chance.
      if (letters.length === 1 && STAND_INS.has(letters[0])) return true;
      const drawn = letters.filter((letter) => charset().codeOf(letter) === undefined);
      const needed = new Set(drawn.map((letter) => dotsOfCharacter(letter)!));
      if (new Set([...needed, ...taken]).size > slots) return false;
      for (const dots of needed) taken.add(dots);
      for (const letter of drawn) claimed.add(letter);
      return true;
    };
    return spell(text, { has, covers }, toAscii).map((text) => {
      const dots = text > "~" ? dotsOfBlock(text) : undefined;
      return dots !== undefined ? { text, dots } : claimed.has(text) ? { text, isOfWord: true } : { text };
    });
  };
  return { shape, canDraw: (cells) => slotsNeeded(cells, charset()) <= slots };
}

/** What cells that are on the glass already have `taken`. */
export function takenBy(cells: readonly Cell[]): Set<Dots> {
  return new Set(cells.filter(({ isOfWord }) => isOfWord).map(({ text }) => dotsOfCharacter(text)!));
}

function idealChoice(cell: Cell, charset: Charset): Choice {
  const code = charset.codeOf(cell.text);
  if (code !== undefined && (cell.dots === undefined || cell.dots === charset.glyph(code).dots)) return code;
  const dots = cell.dots ?? dotsOfCharacter(cell.text);
  if (dots === undefined) return standIn(cell.text, charset);
  const sameDots = charset.codeWithDots(dots);
  return sameDots ?? { dots };
}

function standIn(text: string, charset: Charset): Choice {
  const plain = STAND_INS.get(text) ?? formsOfSymbol(text)[1] ?? text.normalize("NFKD")[0];
  return charset.codeOf(plain) ?? charset.codeOf("?")!;
}

export function needsSlots(choices: readonly Choice[]): boolean {
  for (let index = 0; index < choices.length; index++) if (typeof choices[index] !== "number") return true;
  return false;
}

/** The dots that some cells want, the most wanted first. */
function byDemand(choices: Choice[]): Dots[] {
  const counts = new Map<Dots, number>();
  for (const choice of choices) {
    if (typeof choice !== "number") counts.set(choice.dots, (counts.get(choice.dots) ?? 0) + 1);
  }
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
}

function nearest(dots: Dots, candidates: Dots[]): Dots {
  return candidates.reduce((best, next) => dotDistance(dots, next) < dotDistance(dots, best) ? next : best);
}

/** The pattern whose slot would leave the least error, large ones counting most, given what can already be shown. */
function mostUseful(wanted: Dots[], available: Dots[]): Dots | undefined {
  const errors = wanted.map((dots) => dotDistance(dots, nearest(dots, available)) ** 2);
  const gain = (candidate: Dots) =>
    wanted.reduce((sum, dots, index) => sum + Math.max(0, errors[index] - dotDistance(dots, candidate) ** 2), 0);
  const gains = [...new Set(wanted)].map((dots) => ({ dots, gain: gain(dots) })).filter(({ gain }) => gain > 0);
  return gains.sort((a, b) => b.gain - a.gain)[0]?.dots;
}

/** How many slots the cells would need to show exactly. */
export function slotsNeeded(cells: readonly Cell[], charset: Charset): number {
  return byDemand(cells.map((cell) => idealChoice(cell, charset))).length;
}

/**
 * A choice for each cell, using at most `slots` different user glyphs. Whole words come first, and then
 * patterns and letters take turns at the slots.
 * A letter left without one loses its accent, and a pattern takes the nearest that can be shown.
 */
export function chooseGlyphs(cells: readonly Cell[], charset: Charset, slots: number): Choice[] {
  const ideal: Choice[] = new Array(cells.length);
  const blank = idealChoice(BLANK, charset);
  for (let index = 0; index < cells.length; index++) {
    ideal[index] = cells[index] === BLANK ? blank : idealChoice(cells[index], charset);
  }
  return !needsSlots(ideal) || byDemand(ideal).length <= slots ? ideal : shareSlots(cells, ideal, charset, slots);
}

function shareSlots(cells: readonly Cell[], ideal: Choice[], charset: Charset, slots: number): Choice[] {
  const isPattern = (index: number) => cells[index].dots !== undefined;
  const letters = byDemand(ideal.filter((_, index) => !isPattern(index)));
  const patterns = ideal.flatMap((choice, index) =>
    isPattern(index) && typeof choice !== "number" ? [choice.dots] : []
  );
  const rough = [...ROUGH_PATTERNS].flatMap((text) => charset.codeOf(text) ?? []).map((code) =>
    charset.glyph(code).dots
  );
  const granted = new Set(byDemand(ideal.filter((_, index) => cells[index].isOfWord)).slice(0, slots));
  for (let turn = 0; granted.size < slots; turn++) {
    // The fullest pattern goes first, so that a gauge always shows its peak.
    const pattern = turn === 0 && patterns.length > 0
      ? nearest(ALL_DOTS, patterns)
      : mostUseful(patterns, [...rough, ...granted]);
    const letter = letters.find((dots) => !granted.has(dots));
    granted.add((turn % 2 === 0 ? pattern ?? letter : letter ?? pattern)!);
  }

  const showable = [...rough, ...patterns.filter((dots) => granted.has(dots))];
  return ideal.map((choice, index) => {
    if (typeof choice === "number" || granted.has(choice.dots)) return choice;
    if (!isPattern(index)) return standIn(cells[index].text, charset);
    return idealChoice({ text: " ", dots: nearest(choice.dots, showable) }, charset);
  });
}

/** The dots for each slot: those already in place stay, and new ones take slots that nothing wants. */
export function fillSlots(choices: Choice[], dotsInSlots: () => (Dots | undefined)[]): (Dots | undefined)[] {
  if (!needsSlots(choices)) return [];
  const wanted = byDemand(choices);
  const present = dotsInSlots();
  const slots = present.map((dots, slot) =>
    wanted.includes(dots!) && present.indexOf(dots) === slot ? dots : undefined
  );
  for (const dots of wanted) {
    if (!slots.includes(dots)) slots[slots.indexOf(undefined)] = dots;
  }
  return slots;
}
