import { cleanLine } from "../text/clean.ts";
import { mayContinue } from "./flood/prefilter.ts";
import { Line } from "./records/line.ts";

/** Where lines come from. */
export interface Origin {
  /** Names their file where there are several. */
  readonly label?: string;
  /** The line before the first, to which that may belong. */
  readonly above?: Line;
  readonly arrivedAt?: number;
  /** Set if they came too fast for each to be parsed. */
  readonly isFlood?: boolean;
}

/** Whole lines of one input. */
export interface Block extends Origin {
  readonly bytes: Uint8Array;
}

/** Nothing if it is blank. */
export function lineOf(raw: string, { label, arrivedAt, isFlood }: Origin, above?: Line): Line | undefined {
  const text = cleanLine(raw);
  if (text !== "") return new Line(text, { label, above, arrivedAt, standsAlone: isFlood && !mayContinue(text) });
}

/** The lines that are not blank. */
export function linesIn(text: string, origin: Origin): Line[] {
  const lines: Line[] = [];
  for (const raw of text.split("\n")) {
    const line = lineOf(raw, origin, lines.at(-1) ?? origin.above);
    if (line) lines.push(line);
  }
  return lines;
}

/** Whether reading can start at this line, with nothing known of those above it. */
export function startsRecord(raw: string, isFlood?: boolean): boolean {
  return lineOf(raw, { isFlood })?.isDependent === false;
}
