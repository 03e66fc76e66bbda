// What the console shows of a line in the room that it has.
import { findStatus } from "../../logs/records/http_requests.ts";
import { readableText, stackOf } from "../../logs/rows/history_text.ts";
import type { Line } from "../../logs/store/line.ts";
import type { Search } from "./search.ts";

const ELLIPSIS = "...";
/** So much is shown before a match that was out of sight. */
const CONTEXT_COLUMNS = 12;

interface Setting {
  /** Infinity where a long line is wrapped, or has been scrolled sideways. */
  readonly columns: number;
  readonly search?: Search;
}

/** A request's path gives way to its status. */
function withStatusInSight(text: string, { record: { message } }: Line, columns: number): string {
  const status = findStatus(message);
  const start = status ? text.lastIndexOf(message) + status.index : 0;
  if (!status || start + status.text.length <= columns) return text;
  return text.slice(0, Math.max(0, columns - ELLIPSIS.length - status.text.length)).toWellFormed() + ELLIPSIS +
    text.slice(start);
}

/** The line's own text, and the frames that it holds. */
export function readableTexts(line: Line, { columns, search }: Setting): string[] {
  const whole = readableText(line);
  const text = withStatusInSight(whole, line, columns);
  const stack = stackOf(line);
  if (!search || [text.slice(0, columns), ...stack].some((shown) => search.indexIn(shown) >= 0)) {
    return [text, ...stack];
  }
  const hidden = [whole, line.text].find((form) => search.indexIn(form) >= 0);
  if (hidden === undefined) return [text, ...stack];
  const start = Math.max(0, search.indexIn(hidden) - CONTEXT_COLUMNS);
  const end = search.indexIn(hidden) + search.text.length + CONTEXT_COLUMNS;
  const part = `${ELLIPSIS}${hidden.slice(start, end).toWellFormed()}${end < hidden.length ? ELLIPSIS : ""}`;
  const room = Math.max(0, columns - part.length - 1);
  return [`${withStatusInSight(whole, line, room).slice(0, room).toWellFormed()} ${part}`, ...stack];
}
