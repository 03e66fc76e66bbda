// Takes the parts of a header off the left of a line, until the message begins.
import { HEADER_CHARACTERS } from "../../limits.ts";
import type { Finding, Header } from "./grammar.ts";
import { PARTS } from "./parts.ts";
import type { LogRecord } from "./record.ts";

/** Punctuation between parts. A dash counts only with a space after it, or `-5` would lose its sign. */
const SEPARATOR = /(?:[:,;](?= |$))? *(?:\| *|(?:-{1,3}|[:>–—»⋮]) +){0,2}/y;
const MOST_WAITING = 8;

type Matcher = (text: string, at: number) => { end: number; groups?: Record<string, string> };

const MATCHERS = PARTS.map(({ pattern }): Matcher => {
  if (typeof pattern !== "string") return (text, at) => ({ end: pattern(text, at) });
  let expression: RegExp | undefined;
  return (text, at) => {
    (expression ??= new RegExp(pattern, "y")).lastIndex = at;
    const match = expression.exec(text);
    return { end: match ? expression.lastIndex : -1, groups: match?.groups };
  };
});

function nextPart(text: string, at: number, header: Header): { finding: Finding; end: number } | undefined {
  for (let index = 0; index < PARTS.length; index++) {
    const part = PARTS[index];
    if (part.when?.(header) === false) continue;
    const { end, groups } = MATCHERS[index](text, at);
    if (end < 0) continue;
    const finding = part.read(groups ?? {}, { header, text: text.slice(at, end), after: text.slice(end) });
    if (finding) return { finding, end };
  }
}

function note(header: Header, { isTime, level, isLevelRough, source }: Finding): void {
  header.hasTime ||= Boolean(isTime);
  if (level) [header.level, header.isLevelFinal] = [level, !isLevelRough];
  header.source ??= source || undefined;
}

/** The message is always the end of the line, unchanged, and never empty. */
export function takeHeader(line: string): LogRecord {
  const text = line.slice(0, HEADER_CHARACTERS);
  const header: Header = { hasTime: false, followsSyslogTime: false, isLevelFinal: false, waiting: [] };
  let indent: number | undefined = text.length - text.trimStart().length;
  let start = indent;
  // A compiler's excerpt of the code is set off by its line number, as others are by spaces.
  if (/^\d+ \| /.test(text) && !text.includes(" | ", 8)) return { message: line, indent: 1 };
  let hasBegun = false;
  for (let at = start, next; header.waiting.length < MOST_WAITING && (next = nextPart(text, at, header));) {
    const { finding, end } = next;
    SEPARATOR.lastIndex = end;
    SEPARATOR.test(text);
    at = finding.carries ? text.length - text.slice(end).trimStart().length : SEPARATOR.lastIndex;
    header.followsSyslogTime = Boolean(finding.isSyslogTime);
    const isHeader = finding.certainty === "sure" ||
      (finding.certainty === "likely" && hasBegun && header.waiting.every(({ isBracketed }) => isBracketed));
    if (!isHeader) {
      header.waiting.push(finding);
      continue;
    }
    // The last part of a line stays as its message, though its level counts.
    if (finding.stays || at >= text.length) {
      return { level: finding.level ?? header.level, source: header.source, message: line.slice(start) };
    }
    // What names itself surely is a better source than what was waiting.
    for (const each of [finding, ...header.waiting.splice(0).reverse()]) note(header, each);
    hasBegun = true;
    start = at;
    indent = finding.carries ? Math.max(0, at - end - 1) : undefined;
  }
  return { level: header.level, source: header.source, message: line.slice(start), indent };
}
