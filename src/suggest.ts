/** Edits that turn one word into the other, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
        ? table[i - 2][j - 2] + 1
        : Infinity;
      const change = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, change, swap);
    }
  }
  return table[a.length][b.length];
}

const LONGEST_WORD = 40;

/** The choice that the word was most likely meant to be, if any is close. */
export function nearestWord(word: string, choices: Iterable<string>): string | undefined {
  const typed = word.slice(0, LONGEST_WORD).toLowerCase();
  const measured = [...choices].map((choice) => ({ choice, distance: editDistance(typed, choice) }));
  const best = measured.toSorted((a, b) => a.distance - b.distance).at(0);
  return best && best.distance <= Math.min(2, Math.ceil(typed.length / 2)) ? best.choice : undefined;
}

/** A word as it must be typed in a suggested command. */
export function quoteForShell(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
