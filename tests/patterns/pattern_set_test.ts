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
import { eventually, pause } from "../support/process.ts";

const automatonOf = (patterns) => new Automaton(patterns, (indexes) => indexes.map((index) => patterns[index]));

function assertNamesAllThatMatch(automaton, patterns, text, start) {
  const named = automaton.run(text.slice(start));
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
  fc.constantFrom("", "", " ", "7", ":", "é", "[", "😀", "\x7f"),
)
  .map(([text, at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut));

Deno.test("no pattern of the real tables that matches is left out", () => {
  const tables = [
    PARTS.flatMap(({ pattern }) => typeof pattern === "string" ? [new RegExp(pattern, "y")] : []),
    PHRASES.map(({ pattern }) => new RegExp(pattern)),
    [...PREFIXES, ...STACK_FRAME_SHAPES].map(({ pattern }) => pattern),
  ].map((patterns) => [automatonOf(patterns), patterns]);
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
    fc.constantFrom("a", "b", "A", "é", "\x7f", ".", "[^a]", "[a-é]", "\\s", "\\W", "\\d", "\\n"),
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
  const anyText = fc.array(fc.constantFrom("a", "a", "b", "A", "É", "é", " ", "\xa0", "\n", "1", "\x7f"), {
    maxLength: 8,
  });
  return fc.assert(
    fc.property(fc.array(anyPattern, { maxLength: 4 }), fc.array(anyText, { minLength: 12 }), (patterns, texts) => {
      const automaton = automatonOf(patterns);
      for (const text of texts) {
        for (const start of [0, 1]) {
          assertNamesAllThatMatch(automaton, patterns, text.join(""), Math.min(start, text.length));
        }
      }
    }),
    { ...SEEDED, numRuns: 600 },
  );
});

Deno.test("nor is one that matches only because the engine ignores case beyond a group", () => {
  const patterns = [/(?= (?!(?i:xx|y))[A-Z]\w)/];
  assertNamesAllThatMatch(automatonOf(patterns), patterns, " bb", 0);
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

Deno.test("sets that share a pass each get their own items, also for the same text in turn", async () => {
  const first = new PatternSet("at the start", [/^a/, /^b/], (pattern) => pattern);
  const second = new PatternSet("at the start", [/^b/, undefined, /^ab/], (pattern) => pattern);
  assert.deepEqual(first.candidates("ab"), [/^a/, /^b/], "a set that is newer than the automaton names all");
  await useAutomata(true);
  const named = ["ab", "b", "ab"].map((text) => [first.candidates(text), second.candidates(text)].join(" "));
  assert.deepEqual(named, ["/^a/ ,/^ab/", "/^b/ /^b/,", "/^a/ ,/^ab/"]);
});

Deno.test("a set names all for a short run, and only what can match once it has been used much or is told to", async () => {
  const patterns = [/^ab/, /b+c$/, /\d{2}/];
  for (const way of ["use", "telling"]) {
    const fresh = await import(`../../src/patterns/pattern_set.ts?${way}`);
    const set = new fresh.PatternSet("anywhere", patterns, (pattern) => pattern);
    for (let count = 0; count < 10_000; count++) set.candidates("");
    await pause(50);
    assert.deepEqual(set.candidates("xbbc"), patterns);
    if (way === "telling") fresh.expectManyTexts();
    else for (let count = 0; count < 300_000; count++) set.candidates("");
    await eventually(() => assert.deepEqual(set.candidates("xbbc"), [patterns[1]]));
  }
});

Deno.test("patterns that have matched, or wait across a gap, do not use up the states", () => {
  const letters = [..."abcdefghijklmnop"];
  const patterns = [...letters.flatMap((letter) => [new RegExp(`${letter}1`), new RegExp(`${letter}2.*!`)]), /z/];
  const automaton = automatonOf(patterns);
  for (let subset = 1; subset < AUTOMATON_STATES; subset += 5) {
    const text = letters.filter((_, bit) => subset >> bit & 1).map((letter) => `${letter}1${letter}2`).join(" ");
    assert.ok(!automaton.run(text).includes(patterns.at(-1)), text);
  }
});

Deno.test("past its limit of states it names all", () => {
  const patterns = [/a[ab]{4}[ab]{4}[ab]{4}[ab]{4}c/, /z/];
  const automaton = automatonOf(patterns);
  const textOf = (number) => number.toString(2).replaceAll("1", "a").replaceAll("0", "b");
  const counts = Array.from({ length: 2 * AUTOMATON_STATES }, (_, number) => automaton.run(textOf(number)).length);
  assert.deepEqual([counts[0], counts.at(-1)], [0, 2]);
});
