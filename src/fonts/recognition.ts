// Where two characters have the same dots, their neighbours tell which one a cell prints as.
import { FOREIGN_WORD, inOwnAlphabet } from "./alphabets.ts";

const HANDAKUTEN = "ﾟ";
const KANA = /[\uff66-\uff9e]/;
const LETTER = /^[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u052f]$/;

/** The cells with the text that a reader would take each for. A row's last word is read by itself. */
export function readInContext<Cell extends { readonly text: string }>(
  cells: readonly Cell[],
  columns: number,
): readonly Cell[] {
  if (!cells.some(({ text }) => text > "\u0385" && (text === HANDAKUTEN || FOREIGN_WORD.test(text)))) return cells;
  const texts = cells.map(({ text }, index) =>
    text === HANDAKUTEN && !KANA.test(cells[index - 1]?.text ?? "") ? "°" : text
  );
  for (let start = 0, end; start < texts.length; start = Math.max(end, start + 1)) {
    const rowEnd = start - start % columns + columns;
    for (end = start; end < rowEnd && LETTER.test(texts[end]);) end++;
    texts.splice(start, end - start, ...inOwnAlphabet(texts.slice(start, end)));
  }
  return cells.map((cell, index) => cell.text === texts[index] ? cell : { ...cell, text: texts[index] });
}
