// What is header only if a time or a level follows.
import { isMixed, type Part } from "../grammar.ts";
import { isId, isPlainWord, SMALL_LETTERS } from "../words.ts";
import { anyOf, CAPITAL_LEVEL, lacksLevel, NOT_A_LEVEL, r, stated, TIME } from "./pieces.ts";
import { UNKNOWN_FIELD_PART } from "./unknown_fields.ts";

/** A word's start, up to the first character that is no letter or a later capital. */
const ODD_START = anyOf(r`[\d_@#-]`, r`[A-Za-z][${SMALL_LETTERS}]*[^\s|${SMALL_LETTERS}]`);

export const AMBIGUOUS_PARTS: readonly Part[] = [
  UNKNOWN_FIELD_PART,
  {
    name: "level that may be a word",
    pattern: anyOf(`[A-Z]?[a-z]+ (?<name>${CAPITAL_LEVEL})`, "(?<name>trace|debug|info|warn|warning|error|fatal)") +
      `(?= (?!${NOT_A_LEVEL}))`,
    when: (header) => header.hasTime && !header.level && !header.source,
    read: ({ name }) => stated(name, { kind: "message" }),
    samples: [
      [`${TIME} error connecting to db`, "error", "error connecting to db"],
      [`${TIME} app ERROR login failed`, "error", "app ERROR login failed"],
    ],
    nearMiss: `${TIME} error rate is 0.1%`,
  },
  {
    name: "host or id",
    pattern: r`${ODD_START}[^\s|]*(?<![:,;])(?=[ |]|: )`,
    when: lacksLevel,
    read(_, { header: { waiting }, text: word, after }) {
      if (isPlainWord(word) || /^-./.test(word)) return undefined;
      // Capitals alone are a word that is shouted, unless ids stand round them.
      const isAmongIds = waiting.length === 0 ? /^ 1\d{9} /.test(after) : waiting.some(isMixed);
      if (/^[A-Z]+$/.test(word) && !isAmongIds) return undefined;
      const isName = /^[A-Za-z_][A-Za-z_.:]*$/.test(word) && /[a-z]/.test(word);
      return {
        kind: "ambiguous",
        source: isName ? word : undefined,
        isId: isId(word),
      };
    },
    samples: [[`sda1 ${TIME} CRITICAL 99% full`, "fatal", "sda1 99% full"]],
    nearMiss: `${TIME} 200 files copied`,
  },
];
