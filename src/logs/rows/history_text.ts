// Lines of the history as text for a person or a program.
import { readDate } from "../records/dates.ts";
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

/** Its time, its level and its row's text, uncut. */
export function listedText(line: Line): string {
  return `${formatDate(line.time)} ${line.level ?? "info"} ${rowText(line)}`;
}

export function listedJson(line: Line): string {
  const { time, level = "info", text } = line;
  return JSON.stringify({ at: new Date(time).toISOString(), level, message: rowText(line), line: text });
}

/** For a column of times: its own if that can be read, and the rest of it as near to how it came as can be read. */
export function readableParts(line: Line): { readonly date: string; readonly text: string } {
  const { text, record: { time, isJson } } = line;
  const written = time === undefined ? undefined : readDate(time, line.time);
  const date = formatDate(written ?? line.time);
  if (isJson) return { date, text: `${line.level ?? "info"} ${rowText({ ...line, label: undefined })}` };
  const startsWithTime = written !== undefined && text.startsWith(`${time} `);
  return { date, text: startsWithTime ? text.slice(time!.length + 1) : text };
}
