// What several parts are built from.
import type { Finding, Header } from "../grammar.ts";
import { type Level, LEVEL_NAME, levelNamed, levelOfLetter } from "../levels.ts";

export const r = String.raw;

/** Each alternative on a line of its own, where it can be read and have its comment. */
export const anyOf = (...alternatives: string[]) => `(?:${alternatives.join("|")})`;

export const CAPITAL_LEVEL = LEVEL_NAME.toUpperCase();
export const ANY_LEVEL = `(?i:${LEVEL_NAME})`;
export const ENDS = r`(?=[ |]|[:,;](?: |$)|$)`;
/** A bar, a dash or padding: what stands between columns, and not between words. */
export const COLUMN_ENDS = r`(?= *\|| - | ::? |  )`;
/** One level of nesting is enough for threads such as `[Worker[id=3]:Election@54]`. */
export const BRACKETS = anyOf(r`\[(?:[^[\]]|\[[^[\]]*\])*\]`, r`\((?:[^()]|\([^()]*\))*\)`, r`\{[^{}"]*\}`, "<[^<>]*>");
/** Before these, the name of a level is part of a noun. */
export const NOT_A_LEVEL =
  r`(?:rate|count(?:er)?|log(?:ging|ger|file)?|handl\w+|report(?:ing)?|level|budget|page|free)s?\b`;
export const PID = r`\[(?:\d+(?:[/:]\w+)?|[\w-]+\.[\w.-]+)\]`;
/** Programs that syslog knows without a process id. */
export const BARE_PROGRAMS =
  "kernel|sudo|su|login|passwd|crond?|CRON|anacron|systemd|rsyslogd|syslogd|logger|root|procd|netifd";
export const FACILITY = r`(?:kern|user|daemon|auth|authpriv|cron|mail|syslog|lpr|news|uucp|ftp|local\d)`;

/** For samples. */
export const TIME = "2026-03-03 07:21:09";

/** Names that are levels in one family of logs, and words anywhere else. */
const LOCAL_LEVELS: Record<string, Level> = { LOG: "info", note: "info", Deprecated: "warn", fail: "error" };

export const isOpen = ({ hasTime, level }: Header) => hasTime || level !== undefined;
export const isFirst = (header: Header) => !isOpen(header) && header.waiting.length === 0;
export const lacksLevel = ({ isLevelFinal }: Header) => !isLevelFinal;

export function stated(name: string, more?: Partial<Finding>): Finding {
  return { kind: "sure", level: levelNamed(name) ?? LOCAL_LEVELS[name], ...more };
}

export function lettered(letter: string, more?: Partial<Finding>): Finding {
  return { kind: "sure", level: levelOfLetter(letter), ...more };
}
