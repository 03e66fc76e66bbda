import type { Cell } from "../models/content.ts";

/** Breaks between words, and inside only those that are longer than a row. */
export function wrap(cells: readonly Cell[], columns: number): Cell[][] {
  const isSpace = (at: number) => at >= cells.length || cells[at].text === " ";
  const rows: Cell[][] = [];
  for (let start = 0; start < cells.length;) {
    let end = start + columns;
    let wordEnd = end;
    while (end > start && !isSpace(end)) end--;
    while (!isSpace(wordEnd) && wordEnd <= end + columns + 1) wordEnd++;
    if (wordEnd - end - 1 > columns || cells.slice(start, end).every(({ text }) => text === " ")) end = start + columns;
    rows.push(cells.slice(start, end));
    for (start = end; start < cells.length && isSpace(start);) start++;
  }
  return rows;
}

/** The same, and at each line feed. */
export function wrapLines(cells: readonly Cell[], columns: number): Cell[][] {
  const lines: Cell[][] = [[]];
  for (const cell of cells) {
    if (cell.text === "\n") lines.push([]);
    else if (cell.text !== "\r") lines.at(-1)!.push(cell);
  }
  return lines.flatMap((line) => line.length > 0 ? wrap(line, columns) : [line]);
}
