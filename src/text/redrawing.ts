// What a line's control sequences would have done to a terminal's screen, besides leaving its text.
import { RETURNS } from "./clean.ts";

/** Erasing all, a reset, or erasing down from the top left corner. */
const CLEAR = String.raw`(?:\x1b\[2J|\x1bc|\x1b\[(?:1?;1?)?[Hf]\x1b\[0?J)`;
const STARTS_WITH_CLEAR = new RegExp(String.raw`^(?:\r|\x1b[[(][0-?]*[@-~])*?${CLEAR}`);
const UP_TO_LAST_CLEAR = new RegExp(`^.*${CLEAR}`, "s");
const PERCENTAGE = /(?<![\d.,])(100|\d\d?)(?:[.,]\d+)? ?%/;
const WORD = /\p{L}{4}/u;

/** What is left of a line that starts by clearing the screen. Nothing for any other. */
export function afterClear(rawLine: string): string | undefined {
  return STARTS_WITH_CLEAR.test(rawLine) ? rawLine.replace(UP_TO_LAST_CLEAR, "") : undefined;
}

/** The whole percentage in a line that is redrawn in place. `text` is its last state. */
export function percentOf(rawLine: string, text: string, { isFinished }: { isFinished: boolean }): number | undefined {
  if (!text.includes("%")) return undefined;
  // Carriage returns just before a line feed only end the line.
  const isRedrawn = rawLine.split(RETURNS).slice(1).some((state) => state !== "" || !isFinished);
  const digits = isRedrawn ? PERCENTAGE.exec(text)?.[1] : undefined;
  // Once it is complete, its words say more than a full bar.
  return digits === undefined || (isFinished && digits === "100" && WORD.test(text)) ? undefined : Number(digits);
}
