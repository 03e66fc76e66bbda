// Where a paused console stands in the history, and where each key takes it.
import { hasRow, type Line, startsError } from "../../logs/store/line.ts";
import { linesWithRows } from "../../logs/rows/rows.ts";

export interface Position {
  /** The lines that there were to step through. They stay, whatever the history drops meanwhile. */
  readonly lines: readonly Line[];
  /** That of the marked line, which is the panel's last. */
  readonly index: number;
  /** Which page of it, if it is taller than one. Any number past the last stands for that. */
  readonly part: number;
  /** Set if the console shows as much after it as before it. */
  readonly isCentred?: boolean;
}

type Layout = { readonly full?: boolean };

export function atEnd(lines: readonly Line[]): Position {
  return { lines, index: lines.length - 1, part: Infinity };
}

/** At one of the lines, among its neighbours. */
export function atLine(lines: readonly Line[], { sequence }: Line): Position {
  const index = Math.max(0, lines.findLastIndex((line) => line.sequence <= sequence));
  return { lines, index, part: 0, isCentred: true };
}

function sequenceAt({ lines, index }: Position): number {
  return lines[index]?.sequence ?? 0;
}

/**
 * The same place, ready for a step. One past the end goes on into the present lines, and any step takes in older lines
 * that a mirror has fetched since.
 */
export function readyToStep(position: Position, by: number, present: readonly Line[]): Position {
  const lastSequence = sequenceAt(atEnd(position.lines));
  const goesPastEnd = position.index + by >= position.lines.length;
  const lines = goesPastEnd ? present : present.filter(({ sequence }) => sequence <= lastSequence);
  if (!goesPastEnd && lines.length <= position.lines.length) return position;
  return { ...position, lines, index: lines.findLastIndex(({ sequence }) => sequence <= sequenceAt(position)) };
}

/** The index that is so many of the panel's rows away. It is past any frames of that row's line. */
export function indexRowsAway({ lines, index }: Position, by: number, layout: Layout): number {
  const rows = linesWithRows(lines, layout);
  const row =
    rows[Math.min(rows.length - 1, rows.findLastIndex(({ sequence }) => sequence <= lines[index]?.sequence) + by)];
  if (!row) return 0;
  const next = lines.findIndex((line) => line.sequence > row.sequence && hasRow(line, layout));
  return (next < 0 ? lines.length : next) - 1;
}

/** Stops at the ends, and where the first `screenful` of lines are all in sight. */
export function movedTo({ lines, index }: Position, wanted: number, screenful: number): Position {
  const least = Math.min(screenful - 1, Math.max(0, index));
  return { lines, index: Math.min(lines.length - 1, Math.max(least, wanted)), part: 0 };
}

/** The next error that has a row, or with `takesAlerts` the next alert if that is nearer. Nothing if there is none. */
export function atError(
  lines: readonly Line[],
  from: Position | undefined,
  { direction, layout, takesAlerts }: { direction: "before" | "after"; layout: Layout; takesAlerts: boolean },
): Position | undefined {
  const here = from ? sequenceAt(from) : Infinity;
  const withRows = new Set(linesWithRows(lines, layout).map(({ sequence }) => sequence));
  const isError = (line: Line) =>
    line.kind === "alert" ? takesAlerts : startsError(line) && withRows.has(line.sequence);
  const index = direction === "before"
    ? lines.findLastIndex((line) => line.sequence < here && isError(line))
    : lines.findIndex((line) => line.sequence > here && isError(line));
  return index < 0 ? undefined : atLine(lines, lines[index]);
}
