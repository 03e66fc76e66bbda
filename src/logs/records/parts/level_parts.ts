// The ways in which a header states its level.
import { type Header, isBracketed, type Part } from "../grammar.ts";
import { type Level, LEVEL_NAME, NOTHING_WRONG, SOMETHING } from "../levels.ts";
import { endOfTime } from "../times.ts";
import { isFileOrSite } from "../words.ts";
import {
  ANY_LEVEL,
  anyOf,
  CAPITAL_LEVEL,
  COLUMN_ENDS,
  ENDS,
  FACILITY,
  isFirst,
  lacksLevel,
  lettered,
  r,
  stated,
  TIME,
} from "./pieces.ts";
import { UNKNOWN_FIELD_LEVEL_PART } from "./unknown_fields.ts";

/** After bare numbers or names and nothing else, a level is more likely a word: `3 ERROR lines`. */
const mayStateLevel = (header: Header) =>
  lacksLevel(header) &&
  (header.hasTime || header.waiting.length === 0 || header.waiting.some(isBracketed));

const LOGCAT_LETTER = "(?<letter>[VDIWEFA])";
/** C is for configuration there. */
const ESPHOME_LEVELS: Record<string, Level> = {
  VV: "trace",
  V: "trace",
  D: "debug",
  C: "info",
  I: "info",
  W: "warn",
  E: "error",
};
// deno-fmt-ignore
const APPLE_LEVELS: Record<string, Level> = {
  Default: "info", Df: "info", Info: "info", I: "info", Debug: "debug", Db: "debug", Activity: "debug", A: "debug",
  Error: "error", E: "error", Fault: "fatal", F: "fatal",
};
const APPLE_TYPE = `(?<type>${Object.keys(APPLE_LEVELS).join("|")})`;
const HEX = r`0x[\da-f]+`;

export const LEVEL_PARTS: readonly Part[] = [
  {
    name: "level before the time",
    pattern:
      anyOf(r`(?:(?<source>[\w-]+):)?(?<name>${ANY_LEVEL}),?`, r`\((?<letter>[DINWECF])\)`, "(?<letter>[DIWEF])") +
      "(?::|(?=[ |]))",
    when: isFirst,
    read({ name, letter, source }, { after }) {
      if (endOfTime(after.replace(/^[ :|-]*\[?/, ""), 0) < 0) return undefined;
      return name ? stated(name, { source }) : lettered(letter);
    },
    samples: [
      [`error ${TIME}: Device porch is gone`, "error", "Device porch is gone"],
      ["(C) 2026-03-03T07:21:09 - Disk is full", "fatal", "Disk is full"],
      [`W:${TIME}:slow`, "warn", "slow"],
      [`Warning, ${TIME}, slow`, "warn", "slow"],
    ],
    nearMiss: "(C) 2026 the authors",
  },
  {
    name: "dmesg's facility and level",
    pattern: r`${FACILITY} *:(?<name>${LEVEL_NAME}) *:(?= )`,
    when: isFirst,
    read: ({ name }) => stated(name),
    samples: [["kern  :err   : [   12.345678] sda: write cache broken", "error", "sda: write cache broken"]],
    nearMiss: "user :ann : logged in",
  },
  {
    name: "macOS's thread, type and process",
    pattern: anyOf(
      r`${HEX} +${APPLE_TYPE} +${HEX} +\d+ +(?:\d+ +)?(?<source>[^:]{1,80}):`,
      r`${APPLE_TYPE} +(?<source>[^:[]{1,80})\[\d+:[\da-f]+\]`, // --style compact
    ) + r`(?: \([\w.+-]+\)(?= ))?`,
    when: (header) => header.hasTime && lacksLevel(header),
    read: ({ type, source }) => ({ kind: "sure", level: APPLE_LEVELS[type], source }),
    samples: [
      [
        `${TIME}.123456+0100 0x1a2b     Fault       0x0      123    0    powerd: (IOKit) Battery gone`,
        "fatal",
        "powerd: Battery gone",
      ],
      [`${TIME}.123 Df Google Chrome[123:1a2b] [com.apple.net:tcp] closed`, "info", "Google Chrome: closed"],
      [`${TIME}.123 E  powerd[123:1a2b] no battery`, "error", "powerd: no battery"],
    ],
    nearMiss: `${TIME} Default route[3] is gone`,
  },
  {
    name: "ESPHome's letter and component",
    pattern: r`\[(?<letter>VV|[VDCIWE])\]\[(?<source>[\w.-]+):\d+\](?:\[[\w -]+\])?(?=:)`,
    when: lacksLevel,
    read: ({ letter, source }) => ({ kind: "sure", level: ESPHOME_LEVELS[letter], source }),
    samples: [
      ["[07:21:09][E][dht:060]: Invalid readings", "error", "dht: Invalid readings"],
      ["[W][esp-idf:000][mqtt_task]: No answer", "warn", "esp-idf: No answer"],
      ["[C][wifi:600]: WiFi:", "info", "wifi: WiFi:"],
    ],
    nearMiss: "[X][dht:060]: Invalid readings",
  },
  {
    name: "ESP-IDF's letter and time",
    pattern: r`(?<letter>[VDIWE]) \((?:\d+|\d\d:\d\d:\d\d\.\d+)\)(?= )`,
    when: (header) => lacksLevel(header) && header.waiting.length === 0,
    read: ({ letter }) => lettered(letter, { time: "other" }),
    samples: [["E (1234) wifi: no AP found", "error", "wifi: no AP found"], [
      "W (07:21:09.123) adc: 3",
      "warn",
      "adc: 3",
    ]],
    nearMiss: "I (too) saw it",
  },
  {
    name: "Python's level and logger",
    pattern: r`(?<name>${CAPITAL_LEVEL}):(?<source>[A-Za-z_][\w.-]*):(?!//|\\)`,
    when: mayStateLevel,
    read({ name, source }, { after }) {
      // Python writes no space there, and a number is the name's port or line.
      if (isFileOrSite(source) && /^[ \d]/.test(after)) return undefined;
      return stated(name, { source: /^(?:root|__main__)$/.test(source) ? undefined : source });
    },
    samples: [["WARNING:root:low disk", "warn", "low disk"]],
    nearMiss: "ERROR:nas.home:445 is down",
  },
  {
    name: "level in capitals",
    pattern: r`(?<name>${CAPITAL_LEVEL})(?:\[[\d:.TZ+-]*\]|!)?(?!: +${NOTHING_WRONG})(?:${ENDS}|:|(?=[([]))`,
    when: mayStateLevel,
    read: ({ name }) => stated(name),
    samples: [["ERRO[0003] db down", "error", "db down"], ["ERROR[sda1] is full", "error", "[sda1] is full"]],
    nearMiss: "ALERT_RULES loaded",
  },
  {
    name: "level as a label",
    // .NET's console writes `fail`.
    pattern: r`(?<name>(?!panic)(?:${LEVEL_NAME})|fail(?=: [\w.]+\[\d+\]$))(?:\[(?<code>[\w-]+)\])?: +${SOMETHING}`,
    when: mayStateLevel,
    read: ({ name, code }) => stated(name, { source: code }),
    samples: [["error[E0308]: mismatched", "error", "E0308: mismatched"], [
      "fail: Shop.Cart[13]",
      "error",
      "Shop.Cart[13]",
    ]],
    nearMiss: "error: none",
  },
  {
    name: "level after a symbol",
    pattern: r`(?:› )?[✖✗×⚠ℹ✔☒◉⬤]\ufe0f? +(?<name>${ANY_LEVEL})(?=  )`,
    when: lacksLevel,
    read: ({ name }) => stated(name),
    samples: [["[SSL      ] › ✖  error     No certificate", "error", "SSL: No certificate"]],
    nearMiss: "✔ error pages built",
  },
  {
    name: "level in a linter's column",
    pattern: r`\d+:\d+ +(?<name>error|warning)(?=  )`,
    when: isFirst,
    read: ({ name }) => stated(name, { kind: "message" }),
    samples: [["  14:2  error  'lamp' is not defined", "error", "14:2  error  'lamp' is not defined"]],
    nearMiss: "14:20 error count reset",
  },
  {
    name: "MongoDB's letter, component and context",
    pattern: r`(?<letter>[FEWID])\d? +(?:(?<source>[A-Z][A-Z_]+)|-) +\[[\w .:-]+\](?= )`,
    when: (header) => header.hasTime && lacksLevel(header) && header.waiting.length === 0,
    read: ({ letter, source }) => lettered(letter, { source }),
    samples: [[`${TIME} E STORAGE  [conn47] No index`, "error", "STORAGE: No index"]],
    nearMiss: `${TIME} E STORAGE was swept`,
  },
  UNKNOWN_FIELD_LEVEL_PART,
  {
    name: "level of a channel or a tool",
    pattern: anyOf(
      r`[a-z][\w-]*\.(?<name>${CAPITAL_LEVEL}):`, // Monolog
      r`${FACILITY}\.(?<rough>${LEVEL_NAME}):?`,
      r`(?<source>npm) (?<name>${ANY_LEVEL})!?`,
      r`(?<source>PHP) (?:Parse )?(?<name>${ANY_LEVEL}|Deprecated)(?: error)?:`,
    ) + "(?= )",
    when: lacksLevel,
    read: ({ name, rough, source }) => stated(name ?? rough, { source, isLevelRough: !name }),
    samples: [["PHP Deprecated:  old", "warn", "PHP: old"], [
      `[${TIME}] production.ERROR: db down`,
      "error",
      "db down",
    ]],
    nearMiss: "npm install done",
  },
  {
    name: "level of a CI command",
    pattern: r`##\[(?<name>${LEVEL_NAME})\]|::(?<name>${LEVEL_NAME})(?: [^:]*)?::`,
    when: lacksLevel,
    read: ({ name }) => stated(name),
    samples: [["::warning file=a.js::Missing semicolon", "warn", "Missing semicolon"]],
    nearMiss: "##[group]Run tests",
  },
  {
    name: "logcat's letter and tag",
    pattern: anyOf(
      r`(?:\w+ +)?\d+ +\d+ ${LOGCAT_LETTER} (?<source>[^:]{0,80}?) *`,
      r`${LOGCAT_LETTER}/(?<source>[^\s(:]{2}[^(:]{0,80}?) *(?:\( *\d+\))?`,
    ) + ":(?= |$)",
    when: (header) => lacksLevel(header) && header.waiting.length === 0,
    read: ({ letter, source }, { header: { hasTime }, text }) =>
      hasTime || /^.\/.*\):$|^.\/\S+$/.test(text) ? lettered(letter, { source }) : undefined,
    samples: [["E/Runtime( 1702): crashed", "error", "Runtime: crashed"], [
      "03-17 16:13:38.811  1702  2395 W Window: no focus",
      "warn",
      "Window: no focus",
    ]],
    nearMiss: "I/O wait is high: 40%",
  },
  {
    name: "level as a letter",
    pattern: "(?<letter>[TVDINWEFC])" + anyOf(
      r`,(?= \[\d)(?<rough>)`, // Ruby
      "(?<=^[EWN]):(?= )", // apt
      `(?<timed>!(?= )|${COLUMN_ENDS})`,
    ),
    when: lacksLevel,
    read({ letter, rough, timed }, { header: { hasTime, waiting } }) {
      // After a number it is a unit, as in `21 C | 48 %`.
      if (/^[-+]?[\d.]{1,5}$/.test(waiting.at(-1)?.text ?? "")) return undefined;
      return hasTime || (timed === undefined && waiting.length === 0)
        ? lettered(letter, { isLevelRough: rough !== undefined })
        : undefined;
    },
    samples: [
      ["E: Unable to lock", "error", "Unable to lock"],
      [`${TIME} W | slow read`, "warn", "slow read"],
      [`${TIME} W! slow read`, "warn", "slow read"],
      [`${TIME}|E|no disk`, "error", "no disk"],
    ],
    nearMiss: `${TIME} 21 C | 48 %`,
  },
];
