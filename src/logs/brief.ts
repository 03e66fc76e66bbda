// What of a line goes on a row, and in how few columns.
import type { Line } from "./records/line.ts";

/** A name, and ever shorter ways to write it. */
function shortenings(name: string): string[] {
  const inFolder = name.replace(/^.*[/\\](?=.)/, "");
  // The file of a code position is of no use without its ending.
  if (/:\d+$/.test(inFolder)) return [name, inFolder];
  const bare = inFolder.replace(/(?<=.)\(.*\)$|(?<=.)\.(?:service|exe|log|txt|jsonl?|out)(?:\.\d+)?$/, "");
  const last = bare.replace(/^.*(?:\.|::|\$)(?=[A-Za-z_].)/, "");
  return [name, inFolder, bare, last];
}

/**
 * The message, after as much of the file's label and the source as takes at most `room` characters. `columns` are all
 * that the row has for it.
 */
export function briefOf(line: Line, room: number, columns: number): string {
  const { source, message, indent = 0 } = line.record;
  if (message === "") return line.text;
  const [labels, sources] = [line.label, source].map((name) =>
    name ? shortenings(name.slice(-4 * columns)).map((short) => `${short}: `) : []
  );
  // The label tells files apart, so it is the last to go.
  const choices = [...labels.flatMap((label) => sources.map((name) => label + name)), ...labels, ...sources];
  const prefix = choices.find(({ length }) => length <= room) ?? "";
  const keepsIndent = prefix.length + indent <= room && prefix.length + indent + message.length <= columns;
  return prefix + " ".repeat(keepsIndent ? indent : 0) + message;
}
