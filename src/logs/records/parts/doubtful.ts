// What is header only if a time or a level follows.
import { isMixed, type Part } from "../grammar.ts";
import { isId, isMessageWord, isPlainWord } from "../words.ts";
import { ANY_LEVEL, anyOf, CAPITAL_LEVEL, COLUMN_ENDS, lacksLevel, r, stated, TIME } from "./pieces.ts";

const COLUMN = r` *(?:\|| - ) *`;
const LEVEL_FOLLOWS = anyOf(
  r`(?: *(?:\||::?)| - |  ) *${ANY_LEVEL}\b`,
  ` (?:${CAPITAL_LEVEL})(?::|${COLUMN_ENDS})`,
  r` \[${ANY_LEVEL} *\]`,
  r`${COLUMN}\S+${COLUMN}(?:${CAPITAL_LEVEL})\b`,
);
/** After these, `error` is a noun. */
const NOT_A_LEVEL = r`(?:rate|count(?:er)?|log(?:ging|ger|file)?|handl\w+|report(?:ing)?|level|budget|page|free)s?\b`;

export const DOUBTFUL_PARTS: readonly Part[] = [
  {
    name: "name before a level",
    pattern: r`(?<source>[A-Za-z_][\w.-]*)(?=${LEVEL_FOLLOWS})`,
    when: (header) => header.hasTime && lacksLevel(header),
    read({ source }) {
      if (isMessageWord(source) || !/[a-z]/.test(source)) return undefined;
      return source === "root" ? { kind: "doubtful", isId: true } : { kind: "doubtful", source };
    },
    samples: [[`${TIME} - myapp - INFO - done`, "info", "myapp: done"], [
      `${TIME} app.db:error:gone`,
      "error",
      "app.db: gone",
    ]],
    nearMiss: `${TIME} Backup: error count is 0`,
  },
  {
    name: "field between colons, before a level",
    pattern: r`(?:(?<source>[A-Za-z_][\w.-]*)|\d+)(?=(?:::?[\w.-]+){0,3}::?(?:${CAPITAL_LEVEL}):)`,
    when: (header) => header.hasTime && lacksLevel(header),
    read: ({ source }, { text }) => isId(text) ? { kind: "doubtful", isId: true } : { kind: "doubtful", source },
    samples: [
      [`${TIME},123:MainThread:app:12:ERROR:gone`, "error", "app: gone"],
      [`${TIME},123:21:INFO:degrees`, "info", "21: degrees"],
    ],
    nearMiss: `${TIME} nas:445:open`,
  },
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
    pattern: r`[\w@#-][^\s|]*(?<![:,;])(?=[ |]|: )`,
    when: lacksLevel,
    read(_, { header: { waiting }, text: word, after }) {
      if (isPlainWord(word) || /^-./.test(word)) return undefined;
      // Capitals alone are a word that is shouted, unless ids stand round them.
      const isAmongIds = waiting.length === 0 ? /^ 1\d{9} /.test(after) : waiting.some(isMixed);
      if (/^[A-Z]+$/.test(word) && !isAmongIds) return undefined;
      const isName = /^[A-Za-z_][A-Za-z_.:]*$/.test(word) && /[a-z]/.test(word);
      return {
        kind: "doubtful",
        source: isName ? word : undefined,
        isId: isId(word),
      };
    },
    samples: [[`${TIME} sda1 CRITICAL 99% full`, "fatal", "sda1 99% full"], [
      `${TIME} 21C 48% 1013hPa WARN humid`,
      "warn",
      "21C 48% 1013hPa humid",
    ], [
      `${TIME} 2931 INFO a.Api stopped`,
      "info",
      "a.Api: stopped",
    ]],
    nearMiss: `${TIME} 200 files copied`,
  },
];
