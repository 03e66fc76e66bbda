// Takes the parts of a header off the left of a line, until the message begins.
import { HEADER_CHARACTERS } from "../../limits.ts";
import type { Finding, FoundPart, Header } from "./grammar.ts";
import { PARTS } from "./parts/all.ts";
import type { LogRecord } from "./record.ts";

const ATTACHED_MARK = String.raw`[:,;](?= |$)|::?(?=[^\s:])`;
/** A dash counts only with a space after it, or `-5` would lose its sign. `> 5` is a comparison. */
const SPACED_MARK = String.raw`\| *|(?:-{1,3}|::?|>(?! +[-+]?\d)|[–—»⋮]) +`;
/** Punctuation between parts. */
const SEPARATOR = new RegExp(`(?:${ATTACHED_MARK})? *(?:${SPACED_MARK}){0,2}`, "y");
const NUMBER = /^\[? *\d+(?:[:/-]\d+)? *\]?:?$/;
const MOST_WAITING = 8;
/** So many bare words before the time are the columns of some format, unless none of them looks like an id. */
const COLUMNS_OF_IDS = 3;

/** The parts in one shape, since a loop over objects of many shapes is slow. */
const MATCHERS = PARTS.map((part) => ({
  part,
  when: part.when,
  pattern: typeof part.pattern === "string" ? new RegExp(part.pattern, "y") : part.pattern,
}));

function nextPart(text: string, at: number, header: Header): { finding: Finding; end: number } | undefined {
  for (const { part, when, pattern } of MATCHERS) {
    if (when?.(header) === false) continue;
    let end: number;
    let groups: Record<string, string> | undefined;
    if (typeof pattern === "function") end = pattern(text, at);
    else {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      end = match ? pattern.lastIndex : -1;
      groups = match?.groups;
    }
    if (end < 0) continue;
    const finding = part.read(groups ?? {}, { header, text: text.slice(at, end), after: text.slice(end) });
    if (finding) return { finding, end };
  }
}

/** Makes header of some parts, the surest last. Only what is surely header is lost by that. */
function accept(header: Header, parts: readonly FoundPart[]): void {
  const bare = parts.filter(({ certainty, isBracketed }) => certainty === "doubtful" && !isBracketed);
  header.hasColumns ||= !header.hasTime && bare.length >= COLUMNS_OF_IDS && bare.some(({ isMixed }) => isMixed);
  const isEnclosed = parts.at(-1)!.certainty === "sure";
  // What names itself surely is a better source than what was waiting.
  const naming = header.source ? undefined : parts.findLast(({ source }) => source);
  header.source ??= naming?.source;
  for (const part of parts) {
    const { certainty, isTime, level, isLevelRough, source, isId, text } = part;
    header.hasTime ||= Boolean(isTime);
    // A number before the level is a process's if either is in brackets, or if a logger follows.
    if (level) {
      header.subjects = header.subjects.filter((each) => !NUMBER.test(each) || (each[0] !== "[" && text[0] !== "["));
    }
    if (level) header.beforeLevel = header.subjects.length;
    if (level) [header.level, header.isLevelFinal] = [level, !isLevelRough];
    if (part === naming || (source && source === header.source)) continue;
    const isDropped = (isId && (certainty === "likely" || isEnclosed)) || (header.hasColumns && bare.includes(part));
    const subject = certainty === "sure" ? source && `${source}:` : !isDropped && text;
    if (subject) header.subjects.push(subject);
  }
}

/** The message is always the end of the line, unchanged, and never empty. */
export function takeHeader(line: string): LogRecord {
  const text = line.slice(0, HEADER_CHARACTERS);
  const header: Header = { hasTime: false, isLevelFinal: false, subjects: [], beforeLevel: 0, waiting: [] };
  let indent: number | undefined = text.length - text.trimStart().length;
  let start = indent;
  // A compiler's excerpt of the code is set off by its line number, as others are by spaces.
  if (/^\d+ \| /.test(text) && !text.includes(" | ", 8)) return { message: line, indent: 1 };
  let hasBegun = false;
  let time: string | undefined;
  for (let at = start, next; header.waiting.length < MOST_WAITING && (next = nextPart(text, at, header));) {
    const { finding, end } = next;
    const from = at;
    SEPARATOR.lastIndex = end;
    SEPARATOR.test(text);
    at = finding.isCarrier ? text.length - text.slice(end).trimStart().length : SEPARATOR.lastIndex;
    header.syslogTime = finding.syslogTime;
    const own = text.slice(from, end);
    const keepsColon = (finding.source && !finding.isBracketed) || text[end] === ":";
    const found = Object.assign(finding, { text: keepsColon ? `${own}:` : own });
    const isHeader = finding.certainty === "sure" ||
      (finding.certainty === "likely" && hasBegun && header.waiting.every(({ isBracketed }) => isBracketed));
    if (!isHeader) {
      header.waiting.push(found);
      continue;
    }
    if (finding.isTime) time ??= own;
    // The last part of a line stays as its message, though its level counts.
    if (finding.stays || at >= text.length) {
      [header.level, indent] = [finding.level ?? header.level, undefined];
      break;
    }
    accept(header, [...header.waiting.splice(0), found]);
    hasBegun = true;
    start = at;
    indent = finding.isCarrier ? Math.max(0, at - end - 1) : undefined;
  }
  const subjects = header.subjects.filter((each, index) =>
    !(header.source && index < header.beforeLevel && NUMBER.test(each))
  );
  return { time, level: header.level, source: header.source, subjects, message: line.slice(start), indent };
}
