// The moment that `--since` names.
import { parseDuration } from "../../clock.ts";
import { UsageError } from "../../errors.ts";
import { formatDate } from "../../logs/rows/history_text.ts";

const WHEN =
  /^(?<date>\d{4}-\d\d-\d\d)?(?:(?:^|[ T])(?<hours>\d\d?)(?<rest>:\d\d(?::\d\d(?:\.\d+)?)?)(?<zone>Z|[+-]\d\d:\d\d)?)?$/i;

function momentOf(text: string, now: number): number {
  const { date, hours = "0", rest = ":00", zone = "" } = WHEN.exec(text)?.groups ?? { date: "" };
  const on = (day: string) => Date.parse(`${day}T${hours.padStart(2, "0")}${rest}${zone}`);
  // `Date` takes 30 February for a day in March.
  if (date !== undefined) return new Date(date).getUTCDate() === Number(date.slice(-2)) ? on(date) : NaN;
  const dayBefore = (days: number) => formatDate(new Date(now).setDate(new Date(now).getDate() - days)).slice(0, 10);
  return on(dayBefore(0)) <= now ? on(dayBefore(0)) : on(dayBefore(1));
}

/** A duration back from now, a local date with or without a time, or the last such time of day. */
export function parseSince(written: string, now: number): number {
  const text = written.trim();
  const ms = parseDuration(text);
  const moment = ms === undefined ? text ? momentOf(text, now) : NaN : now - ms;
  if (Number.isNaN(moment)) {
    const day = formatDate(now).slice(0, 10);
    throw new UsageError(`--since "${written}" cannot be read`, `Write it as 2h, 07:30, ${day} or "${day} 07:30".`);
  }
  if (moment > now) throw new UsageError(`--since "${written}" is in the future`, `It is now ${formatDate(now)}.`);
  return moment;
}
