// Levels, and the names, letters and numbers that state them.

export const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal"] as const;
export type Level = typeof LEVELS[number];

const NAMES: Record<Level, string> = {
  trace: "trace trc trac trce verbose vrb silly finest finer",
  debug: "debug dbg debu dbug fine",
  info: "info inf information informational notice",
  warn: "warn warning wrn",
  error: "error err erro eror severe",
  fatal: "fatal ftl fata crit critical crt alert emerg emergency panic dpanic",
};

const BY_NAME = new Map(LEVELS.flatMap((level) => NAMES[level].split(" ").map((name) => [name, level])));
const LONGEST_NAME = Math.max(...[...BY_NAME.keys()].map(({ length }) => length));
const BY_SEVERITY: Level[] = ["fatal", "fatal", "fatal", "error", "warn", "info", "info", "debug"];

// deno-fmt-ignore
const BY_LETTER: Record<string, Level> = {
  T: "trace", V: "trace", D: "debug", I: "info", N: "info", W: "warn", E: "error", F: "fatal", C: "fatal", A: "fatal",
};

/** Matches the name of any level, in small letters. */
export const LEVEL_NAME = [...BY_NAME.keys()].sort((a, b) => b.length - a.length).join("|");

/** What follows a label, as in `error: none`, when there is nothing to report. */
export const NOTHING_WRONG = String
  .raw`(?i:(?:none|null|<?nil>?|undefined|false|success|ok|n/a|0|""|''|\[\]|\{\}|-)(?=[,;)\]}]|\.?$|\. | +(?:[(|]|[\w.]+[:=]))|no errors?\b|$)`;

/** After a label and its spaces: that there is something to report. */
export const SOMETHING = `(?!${NOTHING_WRONG}| )`;

export function levelNamed(name: string): Level | undefined {
  return name.length > LONGEST_NAME ? undefined : BY_NAME.get(name.toLowerCase());
}

export function levelOfLetter(letter: string): Level | undefined {
  return Object.hasOwn(BY_LETTER, letter) ? BY_LETTER[letter] : undefined;
}

/** A syslog priority holds the severity in its low three bits. */
export function levelOfPriority(priority: number): Level {
  return BY_SEVERITY[priority % 8];
}

export function levelOfStatus(httpStatus: number): Level {
  return httpStatus >= 500 ? "error" : httpStatus >= 400 ? "warn" : "info";
}

export function isAtLeast(level: Level | undefined, threshold: Level): boolean {
  return LEVELS.indexOf(level ?? "info") >= LEVELS.indexOf(threshold);
}
