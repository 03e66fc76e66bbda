// The moment that a record's time stands for.
import { BEFORE_CLOCK } from "./times.ts";

const r = String.raw;

const DAY_MS = 86_400_000;
/** A line may seem this much later than its file, if it was written in another zone. */
const ZONE_SLACK_MS = 2 * DAY_MS;
/** The last 29 February may be so many years back. */
const YEARS_BACK = 8;

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
/** Hours east of Greenwich. Any other name is taken for the local zone, since CST, IST and BST each mean several. */
// deno-fmt-ignore
const ZONES: Record<string, number> = {
  Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, SAST: 2, JST: 9, KST: 9, HKT: 8,
  SGT: 8, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7,
};

const YEAR = r`(?<year>(?:19|20)\d\d)`;
const MONTH_NAME = r`(?<name>(?i:${MONTHS.join("|")}))[a-z]*\.?`;
const DATE = [
  r`${YEAR}[-/.年년] ?(?:(?<month>\d\d?)|${MONTH_NAME})[-/.月월] ?(?<day>\d\d?)[日일]?`,
  r`${YEAR}(?<month>\d\d)(?<day>\d\d)`,
  r`(?<=^[IWEF])(?<month>\d\d)(?<day>\d\d)`, // glog
  r`(?<day>\d\d?)[-/. ]+${MONTH_NAME}(?:[-/., ]+${YEAR})?`,
  r`${MONTH_NAME} +(?<day>\d\d?)(?:,? ${YEAR})?`,
  r`(?<day>\d\d?)\.(?<month>\d\d?)\.${YEAR}`,
  r`(?<first>\d\d?)[-/](?<second>\d\d?)(?:[-/]${YEAR})?`,
].join("|");
const CLOCK = r`(?:(?<hours>\d\d?)[:.-](?<minutes>\d\d?)(?:[:.-](?<seconds>\d\d?))?|` +
  r`(?<hours>\d\d)(?<minutes>\d\d)(?<seconds>\d\d))(?:[.,:](?<fraction>\d+))?(?: ?(?<half>[AaPp])[Mm]\b)?`;
const ZONE = r`(?: ?(?<zone>Z|[A-Z]{3,4})(?![A-Za-z]))?` +
  r`(?: ?(?<sign>[+-])(?<zoneHours>\d\d?)(?::?(?<zoneMinutes>\d\d))?)?`;
const WRITTEN = new RegExp(
  r`(?<![\d/.-])(?:${DATE})${BEFORE_CLOCK}${CLOCK}${ZONE}(?: (?<lateYear>(?:19|20)\d\d)\b)?`,
);
/** Seconds since 1970, to any fraction, or so many milli-, micro- or nanoseconds. */
const EPOCH = /(?<![\d.])(1\d{9})(?:\.(\d+)|((?:\d{3}){0,3}))(?!\d)/;

type Fields = Record<string, string | undefined>;

/** Nothing where they could be either way round. */
function monthAndDay({ name, month, day, first, second }: Fields): [number, number] | undefined {
  if (name) return [MONTHS.indexOf(name.toLowerCase()) + 1, Number(day)];
  if (month) return [Number(month), Number(day)];
  const smaller = Math.min(Number(first), Number(second));
  const larger = Math.max(Number(first), Number(second));
  return larger > 12 || larger === smaller ? [smaller, larger] : undefined;
}

/** In minutes. Nothing for local time. */
function offsetOf({ zone = "", sign, zoneHours, zoneMinutes = "0" }: Fields): number | undefined {
  if (sign) return (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return Object.hasOwn(ZONES, zone) ? 60 * ZONES[zone] : undefined;
}

const millisecondsOf = (fraction = "") => Number(fraction.padEnd(3, "0").slice(0, 3));

function dateIn(year: number, fields: Fields, isUtc: boolean): number | undefined {
  const [month, day] = monthAndDay(fields) ?? [0, 0];
  const isDay = month >= 1 && month <= 12 && day >= 1 && Date.UTC(year, month - 1, day) < Date.UTC(year, month, 1);
  const { half } = fields;
  const hours = half ? Number(fields.hours) % 12 + (/p/i.test(half) ? 12 : 0) : Number(fields.hours);
  const minutes = Number(fields.minutes);
  const seconds = Number(fields.seconds ?? 0);
  if (!isDay || hours > 24 || minutes > 59 || seconds > 60) return undefined;
  const parts = [year, month - 1, day, hours, minutes, seconds, millisecondsOf(fields.fraction)] as const;
  const offset = offsetOf(fields) ?? (isUtc ? 0 : undefined);
  return offset === undefined ? new Date(...parts).getTime() : Date.UTC(...parts) - offset * 60_000;
}

/** Every time that has a date has digits like these. */
export function mayHaveDate(text: string): boolean {
  return /\d[:.-]\d\d?[:.-]\d|\d:\d|\d{6}/.test(text);
}

/**
 * In milliseconds since 1970. Nothing for a clock alone, or a date that can be read in two ways. A date with no year
 * is the last such before `changedAt`, the last change of its file. A time with no zone is local, unless `isUtc`.
 */
export function readDate(time: string, changedAt: number, isUtc = false): number | undefined {
  const fields = WRITTEN.exec(time)?.groups;
  if (!fields) {
    const epoch = EPOCH.exec(time);
    return epoch ? 1000 * Number(epoch[1]) + millisecondsOf(epoch[2] ?? epoch[3]) : undefined;
  }
  const statedYear = fields.year ?? fields.lateYear;
  if (statedYear) return dateIn(Number(statedYear), fields, isUtc);
  const latest = changedAt + ZONE_SLACK_MS;
  const lastYear = new Date(latest).getFullYear();
  for (let year = lastYear; year >= lastYear - YEARS_BACK; year--) {
    const date = dateIn(year, fields, isUtc);
    if (date !== undefined && date <= latest) return date;
  }
}
