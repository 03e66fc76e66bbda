// The level of a message that states none, from the phrases in it.
import { PHRASE_CHARACTERS } from "../../../limits.ts";
import { PatternSet, PrefilteredRegExp } from "../../../patterns/pattern_set.ts";
import { type Level, LEVEL_NAME, levelNamed } from "../levels.ts";
import { PROGRAM_PHRASES } from "./program_phrases.ts";
import { SYSTEM_PHRASES } from "./system_phrases.ts";

const r = String.raw;

export const PHRASES = [...SYSTEM_PHRASES, ...PROGRAM_PHRASES];

/** To try each alone takes three times as long, and one expression of them all is slow to compile. */
const PHRASES_IN_GROUP = 6;

/** The worst first. */
const BY_LEVEL = (["fatal", "error", "warn"] as const).flatMap((level) => {
  const sources = PHRASES.filter((phrase) => (phrase.level ?? "error") === level).map(({ pattern }) => pattern);
  const groups = Map.groupBy(sources, (_, index) => Math.floor(index / PHRASES_IN_GROUP));
  return [...groups.values()].map((group) => ({ level, pattern: new RegExp(group.join("|")) }));
});

/** A level that is written out, in a header that was not recognised as one: in brackets, as a value, or after ids. */
const STRAY_LEVEL = new RegExp(
  r`[[<](?i:(${LEVEL_NAME})) *[\]>]|\b(?:level|lvl|severity)=(?i:(${LEVEL_NAME}))\b|` +
    r`^(?:(?![A-Z]?[a-z]+:? |\W |\d{1,3} )\S+ +){0,12}(${LEVEL_NAME.toUpperCase()})(?= |$)`,
);

/** What a user typed or quoted reports nothing, and nor does a compiler's excerpt of the code. */
const QUOTATION =
  /(?:\b(?:COMMAND=|CMD \()|^\d+ +[-+~|] [ |/]).*|(?<=\s)(?:"[^"]*"|'[^']* [^']*')(?=\s|$)(?<!(?:thread|[:=]) \S.*)/g;

/** A test's name may hold any words. */
const PASSED_TEST =
  /^(?:ok \d+ |# Subtest: |[✓✔√▶] |(?:--- )?PASS(?:ED)?:? |=== RUN )|(?: \.\.\. ok(?: \(\w+\))?| PASSED(?: +\[ *\d+%\])?)$/;

const QUOTATION_FILTER = new PrefilteredRegExp("anywhere", QUOTATION);

/** A level that is written out comes before any phrase. */
const SIGNS = new PatternSet(
  "anywhere",
  [{ level: undefined, pattern: STRAY_LEVEL }, ...BY_LEVEL],
  ({ pattern }) => pattern,
);

export function levelInText(message: string): Level | undefined {
  const start = message.slice(0, PHRASE_CHARACTERS);
  const text = QUOTATION_FILTER.mayMatch(start) ? start.replace(QUOTATION, '"_"') : start;
  for (const { level, pattern } of SIGNS.candidates(text)) {
    const match = pattern.exec(text);
    if (!match) continue;
    if (!level) return levelNamed(match.slice(1).find(Boolean)!);
    return PASSED_TEST.test(start) ? undefined : level;
  }
}
