// Lines of the history as text for a person or a program.
import { briefOf } from "./brief.ts";
import { fullText, type Line } from "../store/line.ts";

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

/** As near to how it came as can be read: JSON is listed, and a record with no time of its own gets that of its arrival. */
export function readableText(line: Line): string {
  if (line.record.isJson) return listedText(line);
  const isDated = line.record.time !== undefined || line.kind === "frame" || line.kind === "continuation";
  return isDated ? fullText(line) : `${formatDate(line.time)} ${fullText(line)}`;
}
