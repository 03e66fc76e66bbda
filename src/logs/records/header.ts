// Takes the parts of a header off the left of a line, until the message begins.
import { HEADER_CHARACTERS } from "../../limits.ts";
import { PatternSet, PrefilteredRegExp } from "../../patterns/pattern_set.ts";
import { type Finding, type FoundPart, type Header, isBracketed, isMixed, type PartMatch } from "./grammar.ts";
import { PARTS } from "./parts/all.ts";
import type { LogRecord } from "./record.ts";

const ATTACHED_MARK = String.raw`[,;]|:(?= |$)|::?(?=[^\s:])|(?<=[\w\])])-(?=[A-Za-z[])|(?<=\w)/(?=[A-Za-z])`;
/** A dash counts only with a space after it, or `-5` would lose its sign. `> 5` is a comparison. */
const SPACED_MARK = String.raw`\| *|(?:-{1,3}|::?|>(?! +[-+]?\d)|[–—»⋮]) +`;
/** Punctuation between parts. */
const SEPARATOR = new RegExp(`(?:${ATTACHED_MARK})? *(?:${SPACED_MARK}){0,2}`, "y");
const NUMBER = /^\[? *\d+(?:[:/-]\d+)? *\]?:?$/;
const SPACE = 0x20;
const MOST_WAITING = 8;
/** So many bare words before the time are the columns of some format, unless none of them looks like an id. */
const COLUMNS_OF_IDS = 3;
/** A compiler's excerpt of the code is set off by its line number, as others are by spaces. */
const EXCERPT = new PrefilteredRegExp("at the start", /^\d+ +\|(?: [ |/]|(?!.* \| ) )/);

/** The parts in one shape, since a loop over objects of many shapes is slow. */
const MATCHERS = new PatternSet(
  "at the start",
  PARTS.map((part) => ({
    part,
    when: part.when,
    pattern: typeof part.pattern === "string" ? new RegExp(part.pattern, "y") : part.pattern,
  })),
  ({ part, pattern }) => typeof pattern === "function" ? part.outline : pattern,
);
const NO_GROUPS = {};

/** Every field is given, since code that meets objects of many shapes is slow. */
function foundPart(finding: Finding, { text, after }: PartMatch, end: number): FoundPart {
  const { kind, time, level, isLevelRough, source, isId } = finding;
  const keepsColon = (source && text[0] !== "[") || after.startsWith(":");
  return { kind, time, level, isLevelRough, source, isId, text: keepsColon ? `${text}:` : text, end };
}

/** `rest` is the end of the text, where it must start. */
function nextPart(text: string, rest: string, header: Header): FoundPart | undefined {
  const start = text.length - rest.length;
  for (const { part, when, pattern } of MATCHERS.candidates(rest)) {
    if (when?.(header) === false) continue;
    let end: number;
    let groups: Record<string, string> | undefined;
    if (typeof pattern === "function") end = pattern(text, start, rest);
    else {
      pattern.lastIndex = start;
      const found = pattern.exec(text);
      end = found ? pattern.lastIndex : -1;
      groups = found?.groups;
    }
    if (end < 0) continue;
    const match = { header, text: text.slice(start, end), after: text.slice(end) };
    const finding = part.read(groups ?? NO_GROUPS, match);
    if (finding) return foundPart(finding, match, end);
  }
}

function afterSpaces(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) === SPACE) at++;
  return at;
}

function afterSeparator(text: string, at: number): number {
  SEPARATOR.lastIndex = at;
  SEPARATOR.test(text);
  return SEPARATOR.lastIndex;
}

const isSure = ({ kind }: Finding) => kind === "sure" || kind === "carrier";
const isBare = (part: FoundPart) => part.kind === "ambiguous" && !isBracketed(part);

function areColumnsOfIds(parts: readonly FoundPart[]): boolean {
  const bare = parts.filter(isBare);
  return bare.length >= COLUMNS_OF_IDS && bare.some(isMixed);
}

/** Most lists stay empty, and so share this. */
const NONE: readonly never[] = [];

/** A header as it grows. Only what is surely header is lost: the rest is kept as subjects. */
class GrowingHeader implements Header {
  hasTime = false;
  lastTime: Header["lastTime"];
  level: Header["level"];
  isLevelFinal = false;
  source: Header["source"];
  waiting: readonly FoundPart[] = NONE;
  #isEmpty = true;
  /** Set if the line starts as a table of ids does, so that no bare word in its header is a subject. */
  #hasColumns = false;
  #subjectsBeforeLevel: readonly string[] = NONE;
  #subjects: readonly string[] = NONE;

  /** A number before the level is a process's if a logger is named too. */
  get subjects(): readonly string[] {
    if (this.#subjectsBeforeLevel.length === 0) return this.#subjects;
    const beforeLevel = this.#subjectsBeforeLevel.filter((subject) => !(this.source && NUMBER.test(subject)));
    return beforeLevel.concat(this.#subjects);
  }

  mustWait(part: FoundPart): boolean {
    if (part.kind === "likely") return this.#isEmpty || !this.waiting.every(isBracketed);
    return part.kind === "ambiguous";
  }

  /** Makes header of a part, and of those that were waiting for it. */
  accept(last: FoundPart): void {
    const { waiting } = this;
    this.#isEmpty = false;
    // The surest part is the last, and so the best source.
    this.source ??= last.source || undefined;
    if (waiting.length > 0) {
      this.waiting = NONE;
      this.#hasColumns ||= !this.hasTime && areColumnsOfIds(waiting);
      this.source ??= waiting.findLast(({ source }) => source)?.source;
      for (const part of waiting) this.#take(part, isSure(last));
    }
    this.#take(last, isSure(last));
  }

  #take(part: FoundPart, isBeforeSure: boolean): void {
    if (part.time) this.hasTime = true;
    if (part.level) this.#takeLevel(part);
    const subject = this.#subjectOf(part, isBeforeSure);
    if (subject) this.#subjects = [...this.#subjects, subject];
  }

  #takeLevel(part: FoundPart): void {
    this.level = part.level;
    this.isLevelFinal = !part.isLevelRough;
    if (this.#subjects.length + this.#subjectsBeforeLevel.length === 0) return;
    // A number before the level is also a process's if either is in brackets.
    const isProcess = (subject: string) => NUMBER.test(subject) && (subject[0] === "[" || isBracketed(part));
    const before = this.#subjectsBeforeLevel.concat(this.#subjects);
    this.#subjects = NONE;
    this.#subjectsBeforeLevel = before.filter((subject) => !isProcess(subject));
  }

  #subjectOf(part: FoundPart, isBeforeSure: boolean): string | undefined {
    if (part.source && part.source === this.source) return undefined;
    if (isSure(part)) return part.source && `${part.source}:`;
    if (part.isId && (part.kind === "likely" || isBeforeSure)) return undefined;
    return this.#hasColumns && isBare(part) ? undefined : part.text;
  }
}

const EMPTY_HEADER = new GrowingHeader();

export function startsWithPart(line: string): boolean {
  const text = line.slice(0, HEADER_CHARACTERS);
  return nextPart(text, text, EMPTY_HEADER) !== undefined;
}

/** The message is always the end of the line, unchanged, and never empty. `carried` is all that follows a carrier's part. */
export function takeHeader(line: string): { readonly record: LogRecord; readonly carried?: string } {
  const text = line.slice(0, HEADER_CHARACTERS);
  if (EXCERPT.test(text)) return { record: { message: line, indent: 1 } };
  const header = new GrowingHeader();
  let time: string | undefined;
  let at = afterSpaces(text, 0);
  let indent: number | undefined = at;
  let rest = line.slice(at);
  let message = rest;
  let carried: string | undefined;
  while (header.waiting.length < MOST_WAITING) {
    const part = nextPart(text, rest.slice(0, text.length - at), header);
    if (!part) break;
    const { end } = part;
    if (part.time) time ??= text.slice(at, end);
    header.lastTime = part.time;
    at = part.kind === "carrier" ? afterSpaces(text, end) : afterSeparator(text, end);
    rest = line.slice(at);
    if (header.mustWait(part)) {
      header.waiting = [...header.waiting, part];
      continue;
    }
    indent = undefined;
    // The last part of a line stays as its message too, though its level counts.
    if (part.kind === "message" || at >= text.length) {
      header.level = part.level ?? header.level;
      break;
    }
    header.accept(part);
    message = rest;
    if (part.kind !== "carrier") continue;
    indent = Math.max(0, at - end - 1);
    carried ??= rest;
  }
  const { level, source, subjects } = header;
  return { record: { time, level, source, subjects, message, indent }, carried };
}
