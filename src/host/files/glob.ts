// The shell's patterns for file names.
import { basename, dirname, resolve, sep } from "node:path";
import { UsageError } from "../../errors.ts";
import { PATTERN_ALTERNATIVES } from "../../limits.ts";
import { POSIX_CLASSES } from "../../logs/patterns.ts";

/** As a step of a path, it stands for any depth of folders. */
export const ANY_DEPTH = "**";

const WILDCARD = /\\[^]|\*+|\?|\[[!^]?\]?(?:\[:\w+:\]|\\[^]|[^\]])*\]|[^]/gu;
/** The innermost braces that have a comma. */
const ALTERNATIVES = /(?<!\\)\{((?:\\.|[^{}\\,])*,(?:\\.|[^{}\\])*)\}/s;

/** Where a backslash parts a path, it escapes nothing. */
const withSlashes = (path: string) => path.replaceAll(sep, "/");

export function isPattern(name: string): boolean {
  return /[*?[\\]/.test(withSlashes(name)) || ALTERNATIVES.test(name);
}

export function escapeWildcards(path: string): string {
  return withSlashes(path).replace(/[*?[]/g, "[$&]");
}

export function stepsOf(path: string): string[] {
  return withSlashes(path).split("/").filter(Boolean);
}

/** A pattern for each choice of its `{a,b}`. */
export function alternativesOf(pattern: string): Set<string> {
  const patterns = new Set([withSlashes(pattern)]);
  for (const each of patterns) {
    const { 0: braces, 1: list, index = 0 } = ALTERNATIVES.exec(each) ?? [""] as RegExpMatchArray;
    if (!braces) continue;
    patterns.delete(each);
    for (const choice of list.split(/(?<!\\),/)) {
      patterns.add(each.slice(0, index) + choice + each.slice(index + braces.length));
    }
    if (patterns.size > PATTERN_ALTERNATIVES) {
      throw new UsageError(`${pattern} has more than ${PATTERN_ALTERNATIVES} alternatives`, "Use * in their place.");
    }
  }
  return patterns;
}

const unescaped = (token: string) => token.replace(/^\\(?=.)/su, "");

/** Tests one character. A range that runs backwards has none. */
function setOf(token: string): RegExp {
  const [, negation, members] = /^\[([!^]?)(.*)\]$/su.exec(token)!;
  const source = members.replace(
    /\[:(\w+):\]|\\?(.)-\\?(.)|\\?./gsu,
    (member, name?: string, from?: string, to?: string) => {
      if (name) return Object.hasOwn(POSIX_CLASSES, name) ? POSIX_CLASSES[name] : "";
      if (from && to) return from <= to ? `${RegExp.escape(from)}-${RegExp.escape(to)}` : "";
      return RegExp.escape(unescaped(member));
    },
  );
  return new RegExp(`[${negation && "^"}${source}]`, "u");
}

function testOf(token: string): (character: string) => boolean {
  if (token === "?") return () => true;
  if (!/^\[./su.test(token)) return (character) => character === unescaped(token);
  const set = setOf(token);
  return (character) => set.test(character);
}

/** One expression could take time that grows with the power of its stars. This goes back only to the last. */
function matchesAll(tests: readonly ("*" | ((item: string) => boolean))[], items: readonly string[]): boolean {
  let star: { index: number; at: number } | undefined;
  let index = 0;
  for (let at = 0; at < items.length;) {
    const test = tests[index++];
    if (test === "*") star = { index, at };
    else if (test?.(items[at])) at++;
    else if (!star) return false;
    else {
      index = star.index;
      at = ++star.at;
    }
  }
  return tests.slice(index).every((test) => test === "*");
}

/** Tests a name against one step of a path. As in the shell, only a dot matches a leading dot. */
export function matcherOf(step: string): (name: string) => boolean {
  const tests = step.match(WILDCARD)!.map((token) => token[0] === "*" ? "*" : testOf(token));
  return (name) => (name[0] !== "." || step[0] === ".") && matchesAll(tests, [...name]);
}

/** Tests whether a pattern, without its `!`, leaves a path out. One that names a folder leaves out its files. */
export function exclusionOf(pattern: string): (path: string) => boolean {
  const tests = [...alternativesOf(pattern)].filter(Boolean).map((each) => {
    if (!each.includes("/")) {
      const matches = matcherOf(each);
      return (path: string) => matches(basename(path));
    }
    const steps = stepsOf(each.startsWith(ANY_DEPTH) ? each : resolve(each));
    const stepTests = steps.map((step) => step === ANY_DEPTH ? "*" : matcherOf(step));
    return (path: string) => [path, dirname(path)].some((each) => matchesAll(stepTests, stepsOf(resolve(each))));
  });
  return (path) => tests.some((test) => test(path));
}
