// The line under the panel.
import { NOT_DIMMED } from "../layers/dimmer.ts";
import { INK } from "../render/blocks/inks.ts";
import type { PortState } from "../wires/link.ts";
import type { WriteText } from "./text.ts";

export interface StatusItem {
  readonly text: string;
  readonly ink?: number;
  /** Set if it may be left out of a line that is too long. */
  readonly spare?: number;
}

/** The order in which items are left out. */
export const SPARE = { rate: 1, model: 2, name: 3, allWell: 4 } as const;

const GAP = 2;

/** The word that people and programs are given. */
export function portWord(state: PortState): string {
  return state === "down" ? "unplugged" : state;
}

export function portStatus(state: PortState): StatusItem {
  return {
    text: `port ${portWord(state)}`,
    spare: state === "up" ? SPARE.allWell : undefined,
    ink: { up: INK.faint, starting: INK.warning, stalled: INK.error, down: INK.error }[state],
  };
}

/** What has the glass, and the dimmer if it is set. */
export function layerStatus(title: string | undefined, dim: number): StatusItem[] {
  return [...title ? [{ text: title }] : [], ...dim < NOT_DIMMED ? [{ text: `dim ${dim}%` }] : []];
}

interface StatusLine {
  readonly status: readonly StatusItem[];
  readonly hints: readonly string[];
  /** Shown only if it leaves room for the first few hints. */
  readonly aside?: string;
}

const FIRST_HINTS = 3;

function fitting(items: readonly StatusItem[], columns: number): readonly StatusItem[] {
  const length = items.reduce((sum, { text }) => sum + GAP + text.length, -GAP);
  const first = Math.min(...items.map(({ spare = Infinity }) => spare));
  if (length <= columns || first === Infinity) return items;
  return fitting(items.filter(({ spare }) => spare !== first), columns);
}

/** The keys go under the panel's right edge, or as far beyond it as they need, or are dropped from the end. */
export function drawStatus(
  write: WriteText,
  y: number,
  line: StatusLine,
  width: { panel: number; screen: number },
): void {
  const { hints, aside } = line;
  // The first hint says how to leave, which is worth more than a spare item.
  const status = fitting(line.status, width.screen - 1 - (hints.length > 0 ? GAP + hints[0].length : 0));
  const joined = (texts: readonly string[]) => texts.join(" ".repeat(GAP));
  let x = 1;
  for (const { text, ink = INK.faint } of status) x = write(x, y, text, ink) + GAP;
  if (aside && x + joined([aside, ...hints.slice(0, FIRST_HINTS)]).length <= width.screen) {
    x = write(x, y, aside, INK.faint) + GAP;
  }
  const shown = [...hints];
  while (shown.length > 0 && x + joined(shown).length > width.screen) shown.pop();
  write(Math.max(x, width.panel - 1 - joined(shown).length), y, joined(shown), INK.faint);
}
