// Lines of the history as text for a person or a program.
import { readDate } from "../records/dates.ts";
import { findStatus } from "../records/http_requests.ts";
import { readStackField } from "../records/stack_field.ts";
import { briefOf } from "./brief.ts";
import type { Line } from "../store/line.ts";

/** Such as `2026-03-03 07:21:09`, in local time. */
export function formatDate(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace("T", " ");
}

function rowText(line: Line): string {
  const { repeats } = line.record;
  return repeats === undefined ? briefOf(line) : `${briefOf(line)} x${repeats}`;
}

/** The frames that it holds in a value of its own, indented. */
export function stackOf({ text }: Line): string[] {
  return readStackField(text).map((frame) => `  ${frame}`);
}

/** Its time, its level and its row's text, uncut, and then the same for each frame that it holds. */
export function listedText(line: Line): string {
  const head = `${formatDate(line.time)} ${line.level ?? "info"}`;
  return [rowText(line), ...stackOf(line)].map((text) => `${head} ${text}`).join("\n");
}

export function listedJson(line: Line): string {
  const { time, level = "info", text } = line;
  return JSON.stringify({ at: new Date(time).toISOString(), level, message: rowText(line), line: text });
}

function ownDateOf({ time, record }: Line): number | undefined {
  return record.time === undefined ? undefined : readDate(record.time, time);
}

export function dateOf(line: Line): string {
  return formatDate(ownDateOf(line) ?? line.time);
}

/** For beside a column of times. One that has no date of its own may be a compiler's, and is left as it came. */
export function readableText(line: Line): string {
  const { isJson, level, message } = line.record;
  const brief = () => rowText({ ...line, label: undefined });
  if (isJson) return `${line.level ?? "info"} ${brief()}`;
  if (findStatus(message)) return brief();
  if (ownDateOf(line) === undefined) return line.text;
  return level ? `${level.toUpperCase()} ${brief()}` : brief();
}
