// Which lines get the rows of the panel.
import { hasRow, isRepeat, type Line } from "../store/line.ts";

/** The last lines that get a row, oldest first, since the screen was cleared. A run of repeats has one row, which is its last line's. */
export function linesWithRows(lines: readonly Line[], options: { full?: boolean }, most = Infinity): Line[] {
  const found: Line[] = [];
  let isRepeated = false;
  // A cause takes the place of the line that it repeats.
  let cause: Line | undefined;
  for (let index = lines.length - 1; index >= 0 && found.length < most; index--) {
    const line = lines[index];
    if (found.length > 0 && lines[index + 1].clearsGlass) break;
    if (!hasRow(line, options)) continue;
    if (line.text === cause?.text) cause = undefined;
    else if (!isRepeated) found.push(line);
    if (line.kind === "cause") cause = line;
    isRepeated = isRepeat(line);
  }
  return found.reverse();
}
