import { COUNTED_REPEATS, EXACT_BYTES } from "../limits.ts";
import type { Line } from "./records/line.ts";

/** Which lines get a row of the panel. Only those can repeat one another, or come between. */
export type HasRow = (line: Line) => boolean;

/** Counts the neighbours that say the same, going either way. */
export class Run {
  /** The last line that has a row. */
  line?: Line;
  length = 0;

  constructor(private readonly hasRow: HasRow) {}

  /** One that is known to be too long to count. */
  static endless(hasRow: HasRow, line: Line): Run {
    return Object.assign(new Run(hasRow), { line, length: Infinity });
  }

  /** Whether it is past counting, and too long to be read line by line. */
  get isLong(): boolean {
    return this.length > COUNTED_REPEATS && this.length * this.line!.text.length > EXACT_BYTES;
  }

  /** How long the run is with this line. Nothing if it has no row. */
  add(line: Line): number | undefined {
    if (!this.hasRow(line)) return undefined;
    this.length = this.line?.saysSameAs(line) ? this.length + 1 : 1;
    this.line = line;
    return this.length;
  }
}

/** Of lines that have rows, the last of each run. */
export function withoutRepeated(lines: readonly Line[]): Line[] {
  return lines.filter((_, index) => (lines[index + 1]?.repeats ?? 1) === 1);
}
