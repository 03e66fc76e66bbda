// The stack trace that a JSON or logfmt record holds in one of its values.
import { cleanLine } from "../../text/clean.ts";
import { parseValues } from "./values.ts";

const STACK_KEY =
  /(?:^|[._])(?:stack|stack_?trace|traceback|backtrace|exception|exc_info|exc_text|error_?verbose)$|^@x$/;

/** Its lines, if it has any. The record may follow a header, or be the message of another. */
export function readStackField(text: string): string[] {
  if (!text.includes("\\n")) return [];
  const values = parseValues(text) ?? parseValues(text.slice(Math.max(0, text.indexOf("{"))));
  for (const [key, { value }] of values ?? []) {
    if (typeof value !== "string") continue;
    const isStack = STACK_KEY.test(key) && value.trim().includes("\n");
    const lines = isStack ? value.split("\n").map(cleanLine).filter(Boolean) : readStackField(value.trim());
    if (lines.length > 0) return lines;
  }
  return [];
}
