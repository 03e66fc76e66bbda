// Which lines get the rows of the panel.
import { hasRow, isRepeat, type Line } from "../store/line.ts";

/** The last lines that get a row, oldest first. A run of repeats has one row, which is its last line's. */
export function linesWithRows(lines: readonly Line[], options: { full?: boolean }, most = Infinity): Line[] {
  const found: Line[] = [];
  let isRepeated = false;
  for (let index = lines.length - 1; index >= 0 && found.length < most; index--) {
    if (!hasRow(lines[index], options)) continue;
    if (!isRepeated) found.push(lines[index]);
    isRepeated = isRepeat(lines[index]);
  }
  return found.reverse();
}
