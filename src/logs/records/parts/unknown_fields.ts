// A level that capitals or punctuation set off, and the unknown fields between a time and such a level.
import { PrefilteredRegExp } from "../../../patterns/pattern_set.ts";
import type { Header, Part } from "../grammar.ts";
import { levelOfLetter, NOTHING_WRONG, SOMETHING } from "../levels.ts";
import { isId, isMessageWord, isPlainWord, startsWithPosition } from "../words.ts";
import {
  ANY_LEVEL,
  anyOf,
  BRACKETS,
  CAPITAL_LEVEL,
  COLUMN_ENDS,
  lacksLevel,
  NOT_A_LEVEL,
  r,
  stated,
  TIME,
} from "./pieces.ts";

/** How far on a level is looked for. */
const LOOK_AHEAD_CHARACTERS = 120;

const NAME = `(?<name>${ANY_LEVEL}|LOG)`;
/** PostgreSQL writes these in the place of a level, on the lines that explain a record. */
const POSTGRES_LABEL = "(?<label>STATEMENT|DETAIL|HINT|CONTEXT|QUERY|LOCATION)";

const CAPITALISED_LEVEL = "(?:Debug|Info|Information|Warn|Warning|Error|Critical|Fatal)";
const LOGGER_AND_WORDS = r`(?!(?i:${NOT_A_LEVEL}|[cm]ode:))[A-Za-z][\w.]*: \S+ \S`;

const BRACKETED_LEVEL = anyOf(
  r`\[ *${NAME} *\]|<(?=[A-Z])${NAME}>`,
  r`\(${NAME}\)(?=:)|\((?<name>${CAPITAL_LEVEL})\)|\{${NAME}\}(?= )`,
  r`\*(?<name>${CAPITAL_LEVEL})\*`,
  r`\[(?<letter>[DIWEF])\](?= )`,
);
const PUNCTUATED_LEVEL = anyOf(
  NAME + anyOf(
    COLUMN_ENDS,
    `: +${SOMETHING}`,
    r`(?<=:\w+):(?=[^\s:])`, // app:error:gone
    r`(?<=,\s?\w+)(?=,)|(?<=;\s?\w+)(?=;)`, // app,error,gone
    r`(?= \[| <\w+>: | \S+\.\w+:\d+ )`, // before a thread, a component or a code position
    r`/(?=[A-Z]\w+: )`, // error/Listener:
    r`(?<=\d ${CAPITALISED_LEVEL})(?= ${LOGGER_AND_WORDS})`, // straight after the time: Error App: it broke
  ),
  r`(?<name>${CAPITAL_LEVEL})(?:(?=[,;])|/(?=[a-z])|:(?! +${NOTHING_WRONG}))`,
  `${POSTGRES_LABEL}:  `,
);
const UNKNOWN_FIELD_LEVEL = anyOf(
  BRACKETED_LEVEL,
  r`(?<![^ |:,;\])])${PUNCTUATED_LEVEL}`,
  r`(?<= [\w.-]+/)${NAME}: +${SOMETHING}`, // app/error:
  r`(?<=:\d\d(?:[.,]\d+)?-\S*|\]\.)\b(?<name>${CAPITAL_LEVEL})(?=-)`, // 07:21:09-app-ERROR-gone
);

/** Capitals alone are enough where no word comes just before. */
const LEVEL_SEARCH = new RegExp(
  anyOf(UNKNOWN_FIELD_LEVEL, r`(?<=[ :])(?<! \d{1,3} )(?<shouted>${CAPITAL_LEVEL})(?= (?!${NOT_A_LEVEL}))`),
  "g",
);
/** Most lines have no such name, which this tells far sooner. */
const ANY_NAME = new PrefilteredRegExp(
  "anywhere",
  new RegExp(r`\b${anyOf(ANY_LEVEL, "LOG", POSTGRES_LABEL, r`[DIWEF](?=\])`)}\b`),
);
const ALL_BRACKETS = new RegExp(BRACKETS, "g");
const FIELD_ENDS = /[|:,;]| - | {2}/;

/** Where the level has a column of its own, a few words in another are a name. */
const COLUMN_MARK = r`(?: *\| *| +(?:-|::) +)`;
const COLUMN_BEFORE = new RegExp(`${COLUMN_MARK}$`);
const COLUMN_AFTER = new RegExp(r`^(?:[A-Z]+${COLUMN_MARK}|\w+ *\|)`);
const WORDS_IN_COLUMN = 3;

const isShouted = (token: string) => /^[A-Z]{2,}$/.test(token);
const isWord = (token: string) => isPlainWord(token) || isShouted(token);

function isPhrase(tokens: string[]): boolean {
  return tokens.filter(isWord).length > 1 || (tokens.length > 1 && tokens.some(isMessageWord));
}

/** Whether what comes before a level reads as the start of a sentence. */
function isProse(before: string, level: RegExpExecArray): boolean {
  const bare = before.replace(ALL_BRACKETS, "|");
  if (/["'[\](){}]/.test(bare)) return true;
  const fields = bare.split(FIELD_ENDS).map((field) => field.split(" ").filter(Boolean));
  const isColumn = COLUMN_BEFORE.test(before) && COLUMN_AFTER.test(level.input.slice(level.index));
  if (isColumn) return fields.some(({ length }) => length > WORDS_IN_COLUMN);
  if (fields.some(isPhrase)) return true;
  if (/^\W/.test(level[0])) return false;
  // A word just before may be what the level describes, as in `Status: CRITICAL` and `disk error: full`.
  const [, word = "", gap] = /([^ |]+?)(:? ?)$/.exec(bare) ?? [];
  if (gap === "" || !isWord(word)) return false;
  const isWeak = level.groups!.shouted !== undefined || /[a-z]/.test(level[0]);
  return isMessageWord(word) || isShouted(word) || (gap === " " && isWeak);
}

/** Where the next level stands that is set off, unless prose comes first. Otherwise -1. */
export function indexOfLevelAhead(text: string, at: number, rest = text.slice(at)): number {
  if (!ANY_NAME.test(rest.slice(0, LOOK_AHEAD_CHARACTERS))) return -1;
  LEVEL_SEARCH.lastIndex = at;
  const level = LEVEL_SEARCH.exec(text.slice(0, at + LOOK_AHEAD_CHARACTERS));
  return level && !isProse(text.slice(at, level.index), level) ? level.index : -1;
}

const FIELD = new RegExp(
  anyOf(
    BRACKETS,
    r`[A-Za-z][\w.-]*(?: \w[\w.-]*)+(?=${COLUMN_MARK})`,
    r`[^\s|:,;[({<]+(?:::[a-z_]\w*(?=[ :]))*(?:(?::[\da-f]+)+(?=[ |]))?${BRACKETS}*\.?`,
  ),
  "y",
);

function endOfField(text: string, at: number, rest: string): number {
  const levelAt = indexOfLevelAhead(text, at, rest);
  if (levelAt <= at) return -1;
  FIELD.lastIndex = at;
  const field = FIELD.exec(text.slice(0, levelAt));
  return field ? at + (field[0].replace(/(?<=.)[-/]$/, "").length) : -1;
}

const awaitsLevel = (header: Header) => header.hasTime && lacksLevel(header);

export const UNKNOWN_FIELD_LEVEL_PART: Part = {
  name: "level that is set off",
  pattern: UNKNOWN_FIELD_LEVEL,
  when: awaitsLevel,
  read({ name, letter, label }, { header, text }) {
    if (label) return { kind: "sure", level: "info", source: label };
    if (letter) return { kind: "sure", level: levelOfLetter(letter) };
    // These two are how Go and Node name what was thrown.
    return name === "panic" || (text.startsWith("Error:") && header.source) ? undefined : stated(name);
  },
  samples: [
    [`${TIME} | Warning | low disk`, "warn", "low disk"],
    [`${TIME}:error:no disk`, "error", "no disk"],
    [`${TIME},ERROR,no disk`, "error", "no disk"],
    [`${TIME} *WARN* low disk`, "warn", "low disk"],
    [`${TIME} Error App: scan has stopped`, "error", "App: scan has stopped"],
    [`[${TIME}] critical/ApiListener: no answer`, "fatal", "ApiListener: no answer"],
    [`${TIME} UTC [77] DETAIL:  Could not open it`, "info", "DETAIL: Could not open it"],
  ],
  nearMiss: `${TIME} Error count: 3 today`,
};

export const UNKNOWN_FIELD_PART: Part = {
  name: "unknown field before a level",
  pattern: endOfField,
  when: awaitsLevel,
  read(_, { text }) {
    const inside = /^[[({<]/.test(text) ? text.slice(1, -1).trim() : undefined;
    const isMeaningless = /^\W*$|^root$/.test(text) || /^\d+$/.test(inside ?? "");
    if (isMeaningless || isId(inside ?? text) || startsWithPosition(inside ?? text)) {
      return { kind: "ambiguous", isId: true };
    }
    const isName = /^[A-Za-z_][\w.: -]*$/.test(text) && /[a-z]/.test(text) && !/\d/.test(text);
    return { kind: "ambiguous", source: isName ? text : undefined };
  },
  samples: [
    [`${TIME} - myapp - INFO - done`, "info", "myapp: done"],
    [`${TIME} <inform-3> 21C WARN humid`, "warn", "<inform-3> 21C humid"],
    [`${TIME} <web> [E] gone`, "error", "<web> gone"],
    [`${TIME} - Job Runner - ERROR - gone`, "error", "Job Runner: gone"],
    [`${TIME} scanner/error: gone`, "error", "scanner: gone"],
    [`${TIME} app.db:error:gone`, "error", "app.db: gone"],
    [`${TIME},123:MainThread:app:12:ERROR:gone`, "error", "app: gone"],
    [`${TIME},123:21:INFO:degrees`, "info", "21: degrees"],
    [`${TIME},123-app-ERROR-gone`, "error", "app: gone"],
    [`${TIME} {a1b2c3d4-0000-4000} <Error> gone`, "error", "gone"],
    [`${TIME} UTC:192.0.2.7(51234):shop@orders:[77]:ERROR:  gone`, "error", "192.0.2.7(51234): shop@orders: gone"],
    [`${TIME},123 - stages.py[WARNING]: no seed`, "warn", "stages.py: no seed"],
  ],
  nearMiss: `${TIME} The printer said ERROR: no paper`,
};
