// The line under the panel.
import { NOT_DIMMED } from "../layers/dimmer.ts";
import { INK } from "../render/blocks/inks.ts";
import type { Program } from "../wires/port_program.ts";
import type { PortState } from "../wires/serial_link.ts";
import type { WriteText } from "./text.ts";

export interface StatusItem {
  readonly text: string;
  readonly ink?: number;
  /** Set if it may be left out of a line that is too long. The lowest goes first. */
  readonly priority?: number;
}

/** The order in which items are left out. */
export const PRIORITY = { advice: 1, rate: 2, laterKeys: 3, model: 4, name: 5, allWell: 6, firstKeys: 7 } as const;

const GAP = 2;

/** The word that people and programs are given. */
export function portWord(state: PortState): string {
  return state === "down" ? "unplugged" : state;
}

export function portStatus(state: PortState): StatusItem {
  return {
    text: `port ${portWord(state)}`,
    priority: state === "up" ? PRIORITY.allWell : undefined,
    ink: { up: INK.faint, starting: INK.warning, stalled: INK.error, down: INK.error }[state],
  };
}

/** For a display with a virtual port. */
export function programStatus(program: Program | undefined): StatusItem[] {
  if (!program) return [];
  if (program.connected) return [{ text: "program connected", priority: PRIORITY.allWell }];
  return [
    program.lastByteAt === undefined
      ? { text: "no program", ink: INK.warning }
      : { text: "program gone", ink: INK.error },
  ];
}

/** What has the glass, and the dimmer if it is set. */
export function layerStatus(title: string | undefined, dim: number): StatusItem[] {
  return [...title ? [{ text: title }] : [], ...dim < NOT_DIMMED ? [{ text: `dim ${dim}%` }] : []];
}

interface StatusLine {
  readonly status: readonly StatusItem[];
  /** The most useful first. */
  readonly hints: readonly string[];
}

const FIRST_HINTS = 3;

function widthOf(items: readonly StatusItem[]): number {
  return items.reduce((sum, { text }) => sum + GAP + text.length, -GAP);
}

/** Leaves out items, the lowest priority first and of those the last, until the rest fit. */
function fitting(items: readonly StatusItem[], columns: number): readonly StatusItem[] {
  const first = Math.min(...items.map(({ priority = Infinity }) => priority));
  if (widthOf(items) <= columns || first === Infinity) return items;
  return fitting(items.toSpliced(items.findLastIndex(({ priority }) => priority === first), 1), columns);
}

/** The keys go under the panel's right edge, or as far beyond it as they need. */
export function drawStatus(
  write: WriteText,
  y: number,
  { status, hints }: StatusLine,
  width: { panel: number; screen: number },
): void {
  const keys = hints.map((text, index) => ({
    text,
    priority: index < FIRST_HINTS ? PRIORITY.firstKeys : PRIORITY.laterKeys,
  }));
  const shown = fitting([...status, ...keys], width.screen - 1);
  const shownKeys = keys.filter((key) => shown.includes(key));
  let x = 1;
  for (const item of shown) {
    if (item === shownKeys[0]) x = Math.max(x, width.panel - 1 - widthOf(shownKeys));
    x = write(x, y, item.text, item.ink ?? INK.faint) + GAP;
  }
}
