import assert from "node:assert/strict";
import * as fc from "fast-check";
import { AUTOMATON_STATES } from "../../src/limits.ts";
import { PREFIXES } from "../../src/logs/records/containers.ts";
import { parseLine } from "../../src/logs/records/parsed_line.ts";
import { PARTS } from "../../src/logs/records/parts/all.ts";
import { PHRASES } from "../../src/logs/records/phrases/level_in_text.ts";
import { STACK_FRAME_SHAPES } from "../../src/logs/records/traces.ts";
import { Automaton } from "../../src/patterns/automaton.ts";
import { PatternSet, useAutomata } from "../../src/patterns/pattern_set.ts";
import { cleanLine } from "../../src/text/clean.ts";
import { realFormats } from "../bench/input.ts";
import { SEEDED } from "../support/modules.ts";
import { eventually } from "../support/process.ts";

function assertNamesAllThatMatch(automaton, patterns, text, start) {
  const named = automaton.run(text, start);
  for (const pattern of patterns) {
    pattern.lastIndex = start;
    const isAsked = pattern.sticky || start === 0;
    if (isAsked && pattern.test(text)) assert.ok(named.includes(pattern), `${pattern} in ${JSON.stringify(text)}`);
  }
}

const SAMPLES = [
  ...new TextDecoder().decode(realFormats(100_000)).split("\n").map(cleanLine),
  ...PHRASES.flatMap(({ sample, nearMiss }) => [sample, nearMiss]),
  ...PARTS.flatMap(({ samples, nearMiss }) => [...samples.map(([line]) => line), nearMiss]),
  ...STACK_FRAME_SHAPES.flatMap(({ samples }) => samples.flatMap((sample) => sample.split("\n"))),
].filter((text) => typeof text === "string" && text !== "");

/** Real lines, and such lines with a piece put in or taken out. */
const anyLine = fc.tuple(
  fc.constantFrom(...SAMPLES),
  fc.nat(60),
  fc.nat(3),
  fc.constantFrom("", "", " ", "7", ":", "é", "[", "😀"),
)
  .map(([text, at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut));

Deno.test("no pattern of the real tables that matches is left out", () => {
  const tables = [
    PARTS.flatMap(({ pattern }) => typeof pattern === "string" ? [new RegExp(pattern, "y")] : []),
    PHRASES.map(({ pattern }) => new RegExp(pattern)),
    [...PREFIXES, ...STACK_FRAME_SHAPES].map(({ pattern }) => pattern),
  ].map((patterns) => [new Automaton(patterns, patterns), patterns]);
  return fc.assert(
    fc.property(anyLine, (text) => {
      for (const { index } of text.slice(0, 60).matchAll(/^|(?<= )/g)) {
        for (const [automaton, patterns] of tables) {
          if (index === 0 || patterns[0].sticky) assertNamesAllThatMatch(automaton, patterns, text, index);
        }
      }
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

const { source: anySource } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("a", "b", "A", "é", ".", "[^a]", "[a-é]", "\\s", "\\W", "\\d", "\\n"),
    fc.tuple(fc.constantFrom("(", "(?:", "(?i:", "(?-i:", "(?m:", "(?s:"), tie("source")).map(([open, inner]) =>
      `${open}${inner})`
    ),
  ),
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("^", "$", "\\b", "\\B", "(a|b)\\1"),
    {
      weight: 5,
      arbitrary: fc.tuple(tie("atom"), fc.constantFrom("", "", "", "*", "+?", "?", "{2}", "{1,3}", "{5,6}")).map((
        parts,
      ) => parts.join("")),
    },
    fc.tuple(fc.constantFrom("(?=", "(?!", "(?<=", "(?<!"), tie("atom")).map(([open, inner]) => `${open}${inner})`),
  ),
  source: fc.array(fc.array(tie("term"), { maxLength: 3 }).map((terms) => terms.join("")), {
    minLength: 1,
    maxLength: 2,
  })
    .map((choices) => choices.join("|")),
}));

Deno.test("no generated expression that matches is left out", () => {
  const anyPattern = fc.tuple(anySource, fc.constantFrom("", "y", "i", "iy", "m", "u")).map((parts) =>
    new RegExp(...parts)
  );
  const anyText = fc.array(fc.constantFrom("a", "a", "b", "A", "É", "é", " ", "\xa0", "\n", "1"), { maxLength: 8 });
  return fc.assert(
    fc.property(fc.array(anyPattern, { maxLength: 4 }), fc.array(anyText, { minLength: 12 }), (patterns, texts) => {
      const automaton = new Automaton(patterns, patterns);
      for (const text of texts) {
        for (const start of [0, 1]) {
          assertNamesAllThatMatch(automaton, patterns, text.join(""), Math.min(start, text.length));
        }
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

Deno.test("the parser gives the same with the automata and without", async () => {
  const texts = await fc.sample(anyLine, { ...SEEDED, numRuns: 6000 });
  const parseAll = () => {
    let above;
    return texts.concat(SAMPLES).map((text) => ({ ...above = parseLine(text, above), owner: undefined }));
  };
  await useAutomata(false);
  const without = parseAll();
  await useAutomata(true);
  assert.deepEqual(parseAll(), without);
});

Deno.test("a set names all for a short run, and only what can match once it has been used much", async () => {
  const patterns = [/^ab/, /b+c$/, /\d{2}/];
  const set = new PatternSet(patterns, (pattern) => pattern);
  for (let count = 0; count < 100; count++) assert.deepEqual(set.candidates("xbbc"), patterns);
  for (let count = 0; count < 50_000; count++) set.candidates("");
  await eventually(() => assert.deepEqual(set.candidates("xbbc"), [patterns[1]]));
});

Deno.test("past its limit of states it names all", () => {
  const patterns = [/a[ab]{4}[ab]{4}[ab]{4}[ab]{4}c/, /z/];
  const automaton = new Automaton(patterns, patterns);
  const textOf = (number) => number.toString(2).replaceAll("1", "a").replaceAll("0", "b");
  const counts = Array.from({ length: 2 * AUTOMATON_STATES }, (_, number) => automaton.run(textOf(number), 0).length);
  assert.deepEqual([counts[0], counts.at(-1)], [0, 2]);
});
