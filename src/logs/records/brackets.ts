// What a bracketed group at the start of a line is: a part of the header, or the start of the message.
import { type Level, LEVEL_NAME, levelNamed, levelOfLetter } from "./levels.ts";
import type { Finding, Header, PrefilterEntry } from "./grammar.ts";
import { BRACKETED_TIME, endOfTime } from "./times.ts";
import { isFileOrSite, isPlainWord } from "./words.ts";

const r = String.raw;

/** One level of nesting is enough for threads such as `[Worker[id=3]:Election@54]`. */
export const BRACKETS = r`(?:\[(?:[^[\]]|\[[^[\]]*\])*\]|\([^()]*\)|\{[^{}"]*\}|<[^<>]*>)`;

const IS_BRACKETED_TIME = new RegExp(`^(?:${BRACKETED_TIME})$`);
/** In capitals it can stand anywhere. In small letters it must be the last word, as in `[core:error]`. */
const HAS_LEVEL = new RegExp(
  r`(?:^|[ :/|-])(?:(${LEVEL_NAME.toUpperCase()})(?=$|[ :/|])|(?i:(${LEVEL_NAME}))\d?$)`,
);
/** MySQL's own. */
const INFO_TAGS = ["Note", "System"];
const OUTCOME =
  /^(?:ok|done|pass(?:ed)?|fail(?:ed|ure)?|skip(?:ped)?|success|depend|time|todo|new|yes|no|x|\W+|[\d.]+%|\d+\/\d+)$/i;
const THREAD = /^(?:main|-|\(null\))$|thread|\d/i;
const LABELLED_ID = /^(?:pid|tid|client|remote|instance|thread|worker|pool|host)[: ] ?\S/i;

/** One of these is in each group that gives a level from `warn` up by a letter. */
export const BRACKET_PREFILTER: readonly PrefilterEntry[] = [..."WEF"].flatMap((
  letter,
) => [`[${letter}]`, `[${letter} `, ` ${letter}]`]);

interface Match {
  readonly index: number;
  readonly text: string;
}

function findTime(text: string): Match | null {
  if (IS_BRACKETED_TIME.test(text)) return { index: 0, text };
  for (const { index } of text.matchAll(/(?<![\w.])[^\s:]/g)) {
    const end = endOfTime(text, index);
    if (end >= 0) return { index, text: text.slice(index, end) };
  }
  return null;
}

function withoutMatch(text: string, match: Match | null): string {
  return match ? `${text.slice(0, match.index)} ${text.slice(match.index + match.text.length)}`.trim() : text;
}

function loggerIn(words: string[]): string | undefined {
  return words.findLast((word) => /^[A-Za-z_][\w$.:-]*\w$/.test(word) && !THREAD.test(word) && !isFileOrSite(word));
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
  if (!time && INFO_TAGS.includes(inside)) return { certainty: "sure", level: "info" };
  if (!time && !level) return undefined;

  const words = rest.split(/ +/).filter(Boolean);
  const isAttached = named !== null && /^[:/]/.test(named[0]);
  const mostWords = time ? 1 : isAttached ? 2 : 0;
  if (words.filter(isPlainWord).length > mostWords || (before.length > 1 && isPlainWord(before) && !named)) {
    return undefined;
  }
  if (!time && !isAttached && words.length > 0 && !/^\S+$/.test(inside)) return undefined;
  return { certainty: "sure", isTime: time !== null, level, source: time ? loggerIn(words) : undefined };
}

export function readBrackets(group: string, header: Header, after: string): Finding | undefined {
  const inside = group.slice(1, -1).trim();
  const stamp = readStamp(inside, group[0] === "[");
  // Once the writer has stated a level, another is the message's own business.
  if (stamp) return stamp.level && header.isLevelFinal ? undefined : stamp;
  if (OUTCOME.test(inside) && inside !== "-") return undefined;

  const words = inside.split(/ +/);
  if (group[0] !== "[") {
    const isId = /^[\d.]*$|^\S+:\d+$/.test(inside) ||
      (group[0] === "(" && header.isLevelFinal && (/^(?::| \[)/.test(after) || /^main$|thread/i.test(inside)));
    return isId && !/^\(\d\)/.test(group)
      ? { certainty: "likely", source: /^\([a-z][\w-]*(?=\/)/.exec(group)?.[0].slice(1) }
      : undefined;
  }
  const isId = LABELLED_ID.test(inside) || (words.length <= 4 && /\w=\w/.test(words.at(-1)!)) ||
    (THREAD.test(words[0]) && (words.length === 1 || !words.some((word) => /^[A-Za-z]+[.,:]?$/.test(word))));
  if (isId && !/^[\d, ]+,[\d, ]+$/.test(inside)) return { certainty: "likely", isBracketed: true };
  if (words.length > 1) return { certainty: "doubtful", isBracketed: true };
  // A plain name may be the subject of the message, so it goes only if it can be shown as the source.
  const source = loggerIn(words);
  const isLogger = source !== undefined && (!header.source || /\w\.\w|[a-z][A-Z]/.test(source));
  return { certainty: isLogger ? "likely" : "doubtful", isBracketed: true, source };
}
