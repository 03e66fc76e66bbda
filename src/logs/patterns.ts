// The patterns of --grep, --exclude and --error, as people write them for other tools too.
import { UsageError } from "../errors.ts";

// deno-fmt-ignore
export const POSIX_CLASSES: Record<string, string> = {
  alnum: "A-Za-z0-9", alpha: "A-Za-z", blank: " ", cntrl: "\\x00-\\x1f\\x7f", digit: "0-9", graph: "!-~", lower: "a-z",
  print: " -~", punct: "!-\\/:-@\\[-`{-~", space: "\\s", upper: "A-Z", word: "\\w", xdigit: "0-9A-Fa-f",
};

const CLASS_NAME = String.raw`\[:(${Object.keys(POSIX_CLASSES).join("|")}):\]`;
const ESCAPE_OR_BRACKETS = new RegExp(String.raw`\\.|\[(?:${CLASS_NAME}|\\.|[^\]\\])*\]`, "g");

const HINTS: [RegExp, string][] = [
  [/\(\?[a-z-]+\)/, "Put (?i) at the very start, or use -i."],
  [/\(\?P</, "Write a named group as (?<name>...)."],
  [/^\*/, "It is a regular expression, not a glob: write .* for any text."],
  [/[*+?}]\+|\(\?>/, "JavaScript has no possessive or atomic matching. Put \\ before a + that is meant as text."],
  [/^/, "Put \\ before a bracket that is meant as text."],
];

/** A JavaScript regular expression, which may start with `(?i)` and have POSIX classes. */
export function compilePattern(option: string, text: string, ignoresCase = false): RegExp {
  const written = text.normalize("NFC");
  const source = written.replace(/^\(\?i\)/, "");
  const withClasses = source.replace(
    ESCAPE_OR_BRACKETS,
    (found) => found[0] + found.slice(1).replace(new RegExp(CLASS_NAME, "g"), (_, name) => POSIX_CLASSES[name]),
  );
  try {
    return new RegExp(withClasses, ignoresCase || source !== written ? "i" : "");
  } catch (error) {
    const cause = (error as Error).message.split(": ").at(-1)!.toLowerCase();
    throw new UsageError(
      `${option} '${text}' is not a valid pattern: ${cause}`,
      HINTS.find(([sign]) => sign.test(source))![1],
    );
  }
}

/** Without repetition or groups, matching takes time in proportion to the line. */
export function canRunAway({ source }: RegExp): boolean {
  return /[*+?{(]/.test(source);
}
