// deno-lint-ignore-file no-control-regex -- finding control characters is this file's job
// Reduces a line to the text that a person at a terminal would have been left looking at.
import { LINE_BYTES } from "../limits.ts";

/** ESC itself, or as rsyslog writes it. */
const ESC = String.raw`(?:\x1b|#033)`;
const ESCAPES = new RegExp(
  [
    String.raw`(?:${ESC}\[|\x9b)[0-?]*[ -/]*[@-~]?`, // colours and cursor movement
    String.raw`(?:${ESC}\]|\x1b[PX^_k]|\x9d).*?(?:\x07|#007|${ESC}\\|\x9c|(?=\x1b)|$)`, // titles, links, other strings
    String.raw`#033\(B|\x1b[ -/]*[0-~]?`,
  ].join("|"),
  "gs",
);

/** Going to column 1, or back to a saved position, starts the line afresh as a carriage return does. */
export const RETURNS = /\r|\x1b\[[01]?G|\x1b8/;
const ODD_SPACES = /[\t\n\xa0\u202f\u2028\u2029]/g;
/** Control characters, the marks that reorder text, and the byte-order mark. */
const CONTROLS = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;
/** One class is searched twice as fast as a choice of several. */
const MAY_NEED_CLEANING = new RegExp(`[${CONTROLS.source.slice(1, -1)}${ODD_SPACES.source.slice(1, -1)}#]`);

const SHORTEST_VALUE = 64;

function applyBackspaces(text: string): string {
  const kept: string[] = [];
  for (const character of text) {
    if (character === "\b") kept.pop();
    else kept.push(character);
  }
  return kept.join("");
}

function cleanState(state: string): string {
  const text = state.replaceAll("\0", "").replace(ESCAPES, "").replace(ODD_SPACES, " ");
  return (text.includes("\b") ? applyBackspaces(text) : text).replace(CONTROLS, "");
}

/** Cutting a record at its end would leave no JSON, so its longest values are cut instead. */
function withShortValues(text: string): string {
  const start = text.indexOf('{"');
  try {
    const record = JSON.parse(text.slice(start));
    for (let most = LINE_BYTES / 2; most >= SHORTEST_VALUE; most /= 2) {
      const cut = (_: string, value: unknown) =>
        typeof value === "string" || Array.isArray(value) ? value.slice(0, most) : value;
      const shorter = text.slice(0, start) + JSON.stringify(record, cut);
      if (shorter.length <= LINE_BYTES) return shorter.replace(CONTROLS, "");
    }
  } catch { /* It is no JSON. */ }
  return text.slice(0, LINE_BYTES).toWellFormed();
}

/** The last state of a line, without escape sequences, control characters or trailing spaces, cut to the limit. */
export function cleanLine(line: string): string {
  let text = line;
  if (MAY_NEED_CLEANING.test(line)) {
    const states = line.split(RETURNS);
    do text = cleanState(states.pop()!).trimEnd(); while (text === "" && states.length > 0);
  }
  return (text.length > LINE_BYTES ? withShortValues(text) : text).trimEnd();
}

/** Takes out colour codes and NUL padding, and leaves all else. */
export function dropColours(text: string): string {
  return /[\0\x1b]/.test(text)
    ? text.replace(/\0+|\x1b(?:\[[\d;:]*[mK]|\(B|\]8;[^\x07\x1b]*(?:\x07|\x1b\\))\x0f?/g, "")
    : text;
}
