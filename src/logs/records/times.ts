// The ways in which logs write a time.
import type { Pattern } from "../../patterns/graph.ts";
import { PatternSet } from "../../patterns/pattern_set.ts";
import { LEVEL_NAME } from "./levels.ts";

const r = String.raw;

/** Of any script. A Unicode property would take milliseconds to compile at every start. */
const LETTER = r`[A-Za-z\xc0-\uffff]`;
const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";
const ANY_MONTH = r`(?:${LETTER}{2,9}\.?|\d\d?[月월])`;
/** English, and what else is too short or too odd to be a message's first word. */
const WEEKDAY = r`(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,3}(?:day)?|Mo|Di|Mi|Do|Fr|Sa|So|ma|di|wo|do|vr|za|zo|` +
  r`(?:lun|mar|mer|mié|jeu|jue|gio|ven|vie|sam|s[aá]b|dim|dom|seg|ter|qua|qui|sex)\.?|[\u0100-\uffff]{1,3}),? +`;

const NAMED_ZONE =
  "UTC|GMT|[CEW]ES?T|[ECMP][SD]T|A[ECW][SD]T|AK[SD]T|NZ[SD]T|[AHN][SD]T|[BIJK]ST|SAST|MSK|HKT|SGT|BRT|WIB";
/** What shows that the number before it is still part of the header. */
const HEADER_GOES_ON =
  r`(?=[\])]|$| (?:${NAMED_ZONE})\b| \[\d+\] [A-Z]+:| +[-|] +\[?(?i:${LEVEL_NAME})\b| +\[?(?:${LEVEL_NAME.toUpperCase()})\b)`;
/** After a space, a signed number is a zone only if no reading would be written so, or if more header follows. */
const OFFSET = [
  r`[+-]\d\d(?::?\d\d)?`,
  r`(?<hours> [+-]\d\d)[034][05]\k<hours>\b`, // Go, where the zone has no name
  r` [+-](?:\d\d:\d\d|0\d[034][05])(?![\d.])`,
  r` [+-](?:0\d|1[0-4][034][05])${HEADER_GOES_ON}`,
  r` [+-][01]\d(?= \[\d+\] (?:\S+@\S+ )?[A-Z]+:  )`, // PostgreSQL
].join("|");
const ZONE = r`(?:Z|(?:${OFFSET})?(?: ?(?:${NAMED_ZONE})(?:[+-]\d\d?(?::?\d\d)?)?\b)?)`;
const FRACTION = r`(?:[.,:]\d{1,9})?`;
const HALF_DAY = r`(?: ?[AaPp][Mm]\b)?`;
const CLOCK = r`\d\d?:\d\d:\d\d${FRACTION}${HALF_DAY}`;
/** Six digits are as likely a count where they stand alone, after a date that has its marks. */
const COMPACT_CLOCK = r`(?:(?<![-/.]\d{1,4},? +)\d{6}${FRACTION}|\d{6}${FRACTION}${HEADER_GOES_ON})`;
/** After a date there is little doubt. */
const LOOSE_CLOCK = r`(?:\d\d?[:.-]\d\d?[:.-]\d\d?${FRACTION}|\d\d?:\d\d|${COMPACT_CLOCK})${HALF_DAY}`;

const DATES = [
  r`\d{4}[-/.](?:\d\d?|${LETTER}{3})[-/.]\d\d?|(?:19|20)?\d\d[01]\d[0-3]\d`,
  r`\d\d?[-/.](?:\d\d?|${LETTER}{3,4}\.?)[-/.](?:\d{4}|\d\d)|\d{4}[年년] ?\d\d?[月월] ?\d\d?[日일]`,
  r`\d\d?\.? ${ANY_MONTH},? \d{4}|${ANY_MONTH} \d\d?, \d{4}|${MONTH}[a-z]* +\d\d? \d{4}`,
];

/** Syslog's and rsyslog's own forms, which a host and a program nearly always follow. */
export const SYSLOG_TIME = r`${MONTH} +\d\d? ${CLOCK}|\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}[+-]\d\d:\d\d`;

/** Syslog's form with a month in any language, which only what follows can tell from a word. */
export const FOREIGN_SYSLOG_TIME = r`${ANY_MONTH} +\d\d? ${CLOCK}`;

/** What may stand between a date and its clock. */
export const BEFORE_CLOCK = r`(?:[T_:-]|,? +(?:- |at )?|\] ?\[)`;

const sticky = (source: string) => new RegExp(source, "y");
const AFTER_DATE = sticky(r`${BEFORE_CLOCK}${LOOSE_CLOCK}`);
const ANY_ZONE = sticky(ZONE);

/** A number after the clock is the year where a weekday or a zone shows the form of `date`, or more header follows. */
const LATE_YEAR = sticky(
  r`(?:(?<=[A-Z]{3}|[+-]\d{4}|(?:^|[[( ])${WEEKDAY}\S+ +\S+ \S+) (?:19|20)\d\d| (?:19|20)\d\d(?:${HEADER_GOES_ON}|(?=:| \S+ \S+\[\d+\]:)))`,
);

/** Each form is pieces in a row. One expression of them all would take 10 ms to compile, at every start. */
const FORMS: readonly RegExp[][] = [
  ...DATES.map((date) => [sticky(date), AFTER_DATE, ANY_ZONE]),
  [sticky(r`(?:${ANY_MONTH} +\d\d?|\d\d?\.? ${ANY_MONTH}) `), sticky(CLOCK), ANY_ZONE, LATE_YEAR],
  [sticky(r`(?:(?:${MONTH} +\d\d?|\d\d? ${MONTH}|\d\d[-/.]\d\d) )?`), sticky(CLOCK), ANY_ZONE],
  [/\d{4}\/\d{6}\.\d+|\d\d?:\d\d[AP]M|1\d{9}\.\d{3,9}/y],
];
const ANY_WEEKDAY = sticky(WEEKDAY);

/** The first two pieces are the date and the clock, which tell a form. */
function outlineOf(forms: typeof FORMS): Pattern {
  const starts = forms.map((pieces) => pieces.slice(0, 2).map(({ source }) => `(?:${source})`).join(""));
  return { source: `(?:${WEEKDAY})?(?:${starts.join("|")})`, flags: "y" };
}

export const TIME_OUTLINE = outlineOf(FORMS);
const FORM_SET = new PatternSet("at the start", FORMS, (form) => outlineOf([form]));

/** Where the pieces end if they stand in a row from an offset on, and otherwise -1. */
function endOfAll(pieces: readonly RegExp[], text: string, at: number): number {
  for (const piece of pieces) {
    piece.lastIndex = at;
    if (!piece.test(text)) return -1;
    at = piece.lastIndex;
  }
  return at;
}

/** Where the time that starts at an offset ends, or -1. */
export function endOfTime(text: string, at: number, rest = text.slice(at)): number {
  const forms = FORM_SET.candidates(rest);
  if (forms.length === 0) return -1;
  const afterWeekday = /\d/.test(text[at]) ? -1 : endOfAll([ANY_WEEKDAY], text, at);
  for (const start of afterWeekday < 0 ? [at] : [afterWeekday, at]) {
    for (const form of forms) {
      const end = endOfAll(form, text, start);
      if (end >= 0 && !/\w/.test(text[end] ?? "")) return end;
    }
  }
  return -1;
}

/** What is a time only between brackets: seconds since 1970 or since a start, and a clock without seconds. */
export const BRACKETED_TIME =
  r`1\d{9}(?:\d{3})?|\d+\.\d{3,9}s?(?: < *[\d.]+ *>)?|\+ *\d+\.\d+|(?:${MONTH} ?\d\d? )?\d\d:\d\d`;
