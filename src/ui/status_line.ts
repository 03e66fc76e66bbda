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

/** The keys go under the panel's right edge, or as far beyond it as they need, or are dropped from the end. */
export function drawStatus(
  write: WriteText,
  y: number,
  { status, hints }: { status: readonly StatusItem[]; hints: readonly string[] },
  width: { panel: number; screen: number },
): void {
  let x = 1;
  for (const { text, ink = INK.faint } of status) x = write(x, y, text, ink) + GAP;
  const shown = [...hints];
  const text = () => shown.join(" ".repeat(GAP));
  while (shown.length > 0 && x + text().length > width.screen) shown.pop();
  write(Math.max(x, width.panel - 1 - text().length), y, text(), INK.faint);
}
