// The line under the panel.
import { INK } from "../render/blocks/inks.ts";
import type { PortState } from "../wires/link.ts";
import type { WriteText } from "./text.ts";

export interface StatusItem {
  readonly text: string;
  readonly ink?: number;
}

const GAP = 2;

export function portStatus(state: PortState): StatusItem {
  return {
    text: `port ${state === "down" ? "unplugged" : state}`,
    ink: { up: INK.faint, starting: INK.warning, stalled: INK.error, down: INK.error }[state],
  };
}

interface StatusLine {
  readonly status: readonly StatusItem[];
  readonly hints: readonly string[];
  /** Shown only if it leaves room for the first few hints. */
  readonly aside?: string;
}

const FIRST_HINTS = 3;

/** The keys go under the panel's right edge, or as far beyond it as they need, or are dropped from the end. */
export function drawStatus(
  write: WriteText,
  y: number,
  line: StatusLine,
  width: { panel: number; screen: number },
): void {
  const { status, hints, aside } = line;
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
