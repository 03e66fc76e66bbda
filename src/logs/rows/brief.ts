// What of a line goes on a row, and in how few columns.
import type { Line } from "../store/line.ts";

/** A name, and ever shorter ways to write it. */
function shortenings(name: string): string[] {
  const inFolder = name.replace(/^.*[/\\](?=.)/, "");
  // The file of a code position is of no use without its ending.
  if (/:\d+$/.test(inFolder)) return [name, inFolder];
  const bare = inFolder.replace(/(?<=.)\(.*\)$|(?<=.)\.(?:service|exe|log|txt|jsonl?|out)(?:\.\d+)?$/, "");
  const last = bare.replace(/^.*(?:\.|::|\$| )(?=[A-Za-z_].)/, "");
  // A class says enough alone, but `temp` needs the `kitchen` before it.
  const lastTwo = bare.match(/[\w-]+\.[a-z][\w-]*$/) ?? [];
  return [name, inFolder, bare, ...lastTwo, last];
}

/** A name with a package or a long path. */
function isQualified(name = ""): boolean {
  const parts = name.split(/(?:\.|::)(?=[A-Za-z_])/).length;
  return !name.includes(" ") && (parts > 2 || (parts === 2 && name.length > 16));
}

/** A class or a path of several steps is surely a logger's, and not worth the second half of a row. */
function isLoggerPath(name = ""): boolean {
  return isQualified(name) && /\.[A-Z]|::|\..+\./.test(name);
}

/** All the subjects, and then ever less of them. The one next to the message is the likeliest. */
function subjectChoices(subjects: readonly string[]): string[] {
  const choices = subjects.map((_, index) => `${subjects.slice(index).join(" ")} `);
  const last = subjects.at(-1)?.replace(/:$/, "").replace(/^[[(](.*)[\])]$/, "$1");
  const shorter = last && /^[\w.$-]+$/.test(last) ? (isQualified(last) ? shortenings(last) : [last]) : [];
  return [...choices, ...shorter.map((short) => `${short}: `)];
}

const NARROW_COLUMNS = 28;

/** Fewer letters of a name tell nothing. */
const SHORTEST_NAME = 4;

/** The name gives way, so that the result and the status stay in sight. */
function briefVerdict({ source = "", message }: Line["record"], columns: number): string {
  const room = columns - message.replace(/ in \w+$/, "").length - ": ".length;
  const names = [source, source.replace(/(?<=.)\.\w+$/, "")];
  const cut = room >= SHORTEST_NAME ? source.slice(0, room).toWellFormed() : undefined;
  const name = names.find(({ length }) => length <= room) ?? cut;
  return name ? `${name}: ${message}` : message;
}

/**
 * The message, after the file's label, the source and the subjects: all of them if the row's `columns` hold that, and
 * otherwise as much as takes at most `room` characters.
 */
export function briefOf(line: Line, room = Infinity, columns = Infinity): string {
  const { source, subjects = [], message, indent = 0 } = line.record;
  if (line.kind === "verdict") return briefVerdict(line.record, columns);
  if (message === "") return line.text;
  const prefixesOf = (name?: string) => name ? shortenings(name.slice(-4 * columns)).map((short) => `${short}: `) : [];
  const labels = prefixesOf(line.label);
  const sources = prefixesOf(source);
  // The source says less than the subject does.
  const choicesWith = (labels: string[]) =>
    [subjectChoices(subjects), [""]].flatMap((subjects) =>
      [sources, [""]].flatMap((sources) =>
        subjects.flatMap((subject) => labels.flatMap((label) => sources.map((source) => label + source + subject)))
      )
    );
  const firstWithin = (most: number, labels: string[]) => choicesWith(labels).find(({ length }) => length <= most);
  // The label tells files apart, so it is the last to go, but on a narrow glass it goes before any of the message does.
  const labelRoom = columns < NARROW_COLUMNS ? columns - message.length : Infinity;
  const within = (most: number) => firstWithin(Math.min(most, labelRoom), labels) ?? firstWithin(most, [""]) ?? "";
  const short = [source, ...subjects].some(isLoggerPath) ? within(room) : "";
  const prefix = short || within(Math.max(room, columns - message.length));
  const keepsIndent = prefix.length + indent <= room && prefix.length + indent + message.length <= columns;
  return prefix + " ".repeat(keepsIndent ? indent : 0) + message;
}
