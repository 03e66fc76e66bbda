import type { Clue } from "./clues.ts";

export const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;
export type Level = typeof LEVELS[number];

const NAMES: Record<Level, string> = {
  trace: "trace trc verbose finest finer",
  debug: "debug dbg fine",
  info: "info inf information notice",
  warn: "warn warning wrn",
  error: "error err severe",
  fatal: "fatal ftl crit critical alert emerg emergency panic dpanic",
};

const BY_NAME = new Map(LEVELS.flatMap((level) => NAMES[level].split(" ").map((name) => [name, level])));
const BY_LETTER: Record<string, Level> = { V: "trace", D: "debug", I: "info", W: "warn", E: "error", F: "fatal" };
const BY_SEVERITY: Level[] = ["fatal", "fatal", "fatal", "error", "warn", "info", "info", "debug"];

/** Matches the name of any level. Use it without regard to case. */
export const LEVEL_NAME = [...BY_NAME.keys()].sort((a, b) => b.length - a.length).join("|");

export function levelNamed(name: string): Level | undefined {
  return BY_NAME.get(name.toLowerCase());
}

export function levelOfLetter(letter: string): Level | undefined {
  return BY_LETTER[letter];
}

/** A syslog priority holds the severity in its low three bits. */
export function levelOfPriority(priority: number): Level {
  return BY_SEVERITY[priority % 8];
}

/** A name, a syslog severity (0 to 7), or pino's and bunyan's number (10 to 60). */
export function levelOfValue(value: unknown): Level | undefined {
  if (typeof value === "string" && !/^\d+$/.test(value)) return levelNamed(value);
  const number = typeof value === "string" || typeof value === "number" ? Math.floor(Number(value)) : -1;
  if (!(number >= 0)) return undefined;
  return number < 10 ? levelOfPriority(number) : LEVELS[Math.min(LEVELS.length, Math.floor(number / 10)) - 1];
}

export function isAtLeast(level: Level | undefined, threshold: Level): boolean {
  return LEVELS.indexOf(level ?? "info") >= LEVELS.indexOf(threshold);
}

const SHOUTED = new RegExp(String.raw`(?<![\w/.-])(${LEVEL_NAME.toUpperCase()})(?![\w/=-]|\.\w)`);
/** `error:`, `[error]`, `error[E0308]:` and `error TS2322:`, but not the package `libgpg-error:amd64`. */
const LABELLED = new RegExp(
  String.raw`(?:^|[\s[<(])(${LEVEL_NAME})(?:(?:\[\w+\]| [A-Z]+\d+)?:(?= |$)|(?<=[[<]\w+)[\]>])`,
  "i",
);
const THROWN = /\b\w*[a-z](?:Error|Exception)(?::|$)|\*\*\* .* Error \d/;
const APT = /^([EW]): /;

/** How far into a line a level is looked for. Further on, such words are more often quoted than meant. */
const LEVEL_REACH = 200;

/** The level that free text gives itself. A mere mention, as in "0 errors", is none. */
export function levelInText(line: string): Level | undefined {
  const text = line.slice(0, LEVEL_REACH);
  // Each of the patterns needs a capital, a colon or a bracket.
  if (!/[A-Z:[<]/.test(text)) return undefined;
  const [shouted, labelled] = [SHOUTED.exec(text), LABELLED.exec(text)];
  const first = shouted && labelled ? (shouted.index <= labelled.index ? shouted : labelled) : shouted ?? labelled;
  if (first) return levelNamed(first[1]);
  return THROWN.test(text) ? "error" : levelOfLetter(APT.exec(text)?.[1] ?? "");
}

/** Every line in which a name or `levelInText` gives a warning or worse has one of these. */
export const ALARMING_WORDS: readonly Clue[] = [
  ..."warn wrn err severe fatal ftl crit alert emerg panic exception".split(" "),
  "E: ",
  "W: ",
];

const FACILITIES = 24;

/** The same for a syslog priority in angle brackets. */
export const ALARMING_PRIORITIES: readonly Clue[] = Array.from(
  { length: FACILITIES },
  (_, facility) => [0, 1, 2, 3, 4].map((severity) => `<${8 * facility + severity}>`),
).flat();
