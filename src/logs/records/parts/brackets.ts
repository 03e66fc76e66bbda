// What a bracketed group at the start of a line is: a part of the header, or the start of the message.
import type { Finding, Header, Part } from "../grammar.ts";
import { type Level, LEVEL_NAME, levelNamed, levelOfLetter } from "../levels.ts";
import { BRACKETED_TIME, endOfTime } from "../times.ts";
import { isFileOrSite, isId, isPlainWord, startsWithPosition } from "../words.ts";
import { BRACKETS, isOpen, r, TIME } from "./pieces.ts";

const IS_BRACKETED_TIME = new RegExp(`^(?:${BRACKETED_TIME})$`);
/** In capitals it can stand anywhere. In small letters it must be the last word, as in `[core:error]`. */
const HAS_LEVEL = new RegExp(
  r`(?:^|[ :/|-])(?:(${LEVEL_NAME.toUpperCase()})(?=$|[ :/|])|(?i:(${LEVEL_NAME}))\d?$)`,
);
/** MySQL's own. */
const INFO_TAGS = ["Note", "System"];
const OUTCOME =
  /^(?:ok|done|pass(?:ed)?|fail(?:ed|ure)?|skip(?:ped)?|success|depend|time|todo|new|yes|no|x|\W+|[\d.]+%|\d+\/\d+)$/i;
const LABELLED_ID = /^(?:pid|tid|thread)[: ] ?\S*\d/i;
/** Ids if more header follows, and otherwise as likely what the message is about. */
const VAGUE_ID = /^(?:#\d+|\d{4}[-./]\d\d[-./]\d\d|thread|(?:main|thread):? .*)$/i;
const LABELLED = /^(?:client|remote|instance|worker|pool|host)[: ] ?\S/i;
/** After a time, these are more likely a second time that the message is about, or a reading. */
const VAGUE_TIME = /^(?:\d\d:\d\d|\d{1,9}\.\d{3})$/;

const WORD_START = /(?<![\w.])[^\s:]/g;

interface Match {
  readonly index: number;
  readonly text: string;
}

function findTime(text: string): Match | null {
  if (IS_BRACKETED_TIME.test(text)) return { index: 0, text };
  for (WORD_START.lastIndex = 0; WORD_START.test(text);) {
    const index = WORD_START.lastIndex - 1;
    const end = endOfTime(text, index);
    if (end >= 0) return { index, text: text.slice(index, end) };
  }
  return null;
}

function withoutMatch(text: string, match: Match | null): string {
  return match ? `${text.slice(0, match.index)} ${text.slice(match.index + match.text.length)}`.trim() : text;
}

function loggerIn(words: string[]): string | undefined {
  return words.findLast((word) =>
    /^[A-Za-z_][\w$.:-]*\w$/.test(word) && !isId(word) && !/\d/.test(word) && !isFileOrSite(word)
  );
}

/** A group with a time or a level in it, and little else: `[07:21:09 INF]`, `[Server thread/WARN]`. */
function readStamp(inside: string, isSquare: boolean): Finding | undefined {
  const time = findTime(inside);
  const before = inside.slice(0, time?.index ?? 0).trim();
  let rest = withoutMatch(inside, time);
  let level: Level | undefined = isSquare && /^[DIWEF]$/.test(before || rest)
    ? levelOfLetter(before || rest)
    : undefined;
  const named = level ? null : HAS_LEVEL.exec(rest);
  rest = level ? rest.slice(1).trim() : withoutMatch(rest, named && { index: named.index, text: named[0] });
  level ??= named ? levelNamed(named[1] ?? named[2]) : undefined;
  if (!time && INFO_TAGS.includes(inside)) return { kind: "sure", level: "info" };
  if (!time && !level) return undefined;

  const words = rest.split(/ +/).filter(Boolean);
  const isAttached = named !== null && /^[:/]/.test(named[0]);
  const mostWords = time ? 1 : isAttached ? 2 : 0;
  if (words.filter(isPlainWord).length > mostWords || (before.length > 1 && isPlainWord(before) && !named)) {
    return undefined;
  }
  if (!time && !isAttached && words.length > 0 && !/^\S+$/.test(inside)) return undefined;
  return {
    kind: "sure",
    time: time ? "other" : undefined,
    level,
    source: time
      ? loggerIn(words) ?? words.findLast((word) => /^[A-Za-z]+-?\d+$/.test(word) && !isId(word))
      : undefined,
  };
}

function namesId(inside: string): boolean {
  const [first, ...others] = inside.split(/ +/);
  return (LABELLED_ID.test(inside) || (isId(first) && !VAGUE_ID.test(inside))) && !others.some(isPlainWord);
}

/** Round, curly and angle brackets are rarely header. */
function readOther(group: string, inside: string, header: Header, after: string): Finding | undefined {
  const isRound = group[0] === "(" && header.isLevelFinal;
  // Erlang's process; a thread by its name, or by standing before the logger.
  const isSurelyId = /^$|^\d+\.\d+\.\d+$/.test(inside) && group[0] !== "(" || startsWithPosition(inside) ||
    (isRound &&
      (namesId(inside) || /thread\b.*\d$/i.test(inside) || /^ \[[a-z]\w*\.[\w.]+\]/.test(after) ||
        /^\d+$/.test(inside) && after[0] === ":"));
  const mayBeId = /^[\d.]*$|^\S+:\d+$/.test(inside) || (isRound && /^(?::| \[)/.test(after)) ||
    (header.isLevelFinal && /^<\w+>$/.test(group) && after[0] === ":");
  if (!isSurelyId && (!mayBeId || /^\(\d\)/.test(group))) return undefined;
  return { kind: "likely", isId: isSurelyId, source: /^\([a-z][\w-]*(?=\/\d)/.exec(group)?.[0].slice(1) };
}

function readSquare(inside: string, header: Header): Finding {
  const words = inside.split(/ +/);
  if (inside === "" || startsWithPosition(inside) || namesId(inside)) return { kind: "likely", isId: true };
  if (VAGUE_ID.test(inside)) return { kind: "ambiguous", isId: true };
  const isTag = LABELLED.test(inside) || (words.length <= 4 && /\w=\w/.test(words.at(-1)!)) ||
    (/\d/.test(words[0]) && (words.length === 1 || !words.some((word) => /^[A-Za-z]+[.,:]?$/.test(word))));
  if (isTag && !/^[\d, ]+,[\d, ]+$/.test(inside)) return { kind: "likely" };
  if (words.length > 1) return { kind: "ambiguous", isId: words.some(isId) };
  const source = loggerIn(words);
  const isLogger = source !== undefined && (!header.source || /\w\.\w|[a-z][A-Z]/.test(source));
  return { kind: isLogger ? "likely" : "ambiguous", source };
}

function readBrackets(group: string, header: Header, after: string): Finding | undefined {
  const inside = group.slice(1, -1).trim();
  const stamp = header.hasTime && VAGUE_TIME.test(inside) ? undefined : readStamp(inside, group[0] === "[");
  // Once the writer has stated a level, another is the message's own business.
  if (stamp) return stamp.level && header.isLevelFinal ? undefined : stamp;
  if (OUTCOME.test(inside) && inside !== "-") return undefined;
  return group[0] === "[" ? readSquare(inside, header) : readOther(group, inside, header, after);
}

export const BRACKETS_PART: Part = {
  name: "brackets",
  pattern: BRACKETS,
  read: (_, { header, text: group, after }) =>
    /^(?:[ [(<{|]|:(?!\d)|-(?![\d.])|$)/.test(after) || /\d\]$/.test(group) && !isOpen(header)
      ? readBrackets(group, header, after)
      : undefined,
  samples: [
    ["[07:21:09 INF] Starting up", "info", "Starting up"],
    [`[W ${TIME} Server] slow`, "warn", "Server: slow"],
    [`${TIME} ERROR [main] [sda1] is full`, "error", "[sda1] is full"],
    ["[12] [INFO] Booting", "info", "Booting"],
    [`${TIME} WARNING (Thread-4 (run)) [paho.mqtt] Lost`, "warn", "paho.mqtt: Lost"],
    [`${TIME} [connection.py:_check()] - Ready`, "none", "Ready"],
  ],
  nearMiss: `${TIME} INFO [OK] started`,
};
