// Times, and what is written in one piece with a time.
import type { Part } from "../grammar.ts";
import { type Level, levelOfPriority } from "../levels.ts";
import { endOfTime, FOREIGN_SYSLOG_TIME, SYSLOG_TIME, TIME_OUTLINE } from "../times.ts";
import { anyOf, BARE_PROGRAMS, ENDS, isFirst, lacksLevel, lettered, PID, r, TIME } from "./pieces.ts";
import { indexOfLevelAhead } from "./unknown_fields.ts";

const REDIS_MARKS: Record<string, Level> = { ".": "debug", "-": "debug", "*": "info", "#": "warn" };
/** Eight severities for each of 24 facilities. */
const PRIORITIES = 8 * 24;
/** ts and date pad the day with a zero, and write no microseconds. */
const ONLY_SYSLOG = / {2}|\.\d{6}/;
const AFTER_TIME = new RegExp(`^(?:${ENDS}|:)`);
/** A MAC address or a fingerprint can start as a clock does. */
const HEX_PAIRS = /(?:^| )(?:[\da-f]{2}:){4}[\da-f]{2}\b/i;

export const TIME_PARTS: readonly Part[] = [
  {
    name: "syslog priority",
    pattern: r`<(?<priority>\d{1,3})>`,
    when: isFirst,
    read: ({ priority }) =>
      Number(priority) < PRIORITIES
        ? { kind: "sure", level: levelOfPriority(Number(priority)), isLevelRough: true }
        : undefined,
    samples: [["<3>disk gone", "error", "disk gone"]],
    nearMiss: "<999> left",
  },
  {
    name: "glog's letter and time",
    pattern: r`(?<letter>[IWEF])(?:\d{4})?[01]\d[0-3]\d \d\d:\d\d:\d\d\.\d+ +(?:\d+ )?(?:\S+:\d+\])?`,
    when: lacksLevel,
    read: ({ letter }) => lettered(letter, { time: "other" }),
    samples: [["E0303 07:21:09.123456       1 sync.go:114] stopped", "error", "stopped"]],
    nearMiss: "E0303 is the code",
  },
  {
    name: "redis's role, time and mark",
    pattern: r`\d+:[MSCX] \d\d \w{3} [\d :.]+ (?<mark>[.*#-]) `,
    when: lacksLevel,
    read: ({ mark }) => ({ kind: "sure", time: "other", level: REDIS_MARKS[mark] }),
    samples: [["1:M 03 Mar 2026 07:21:09.123 # low memory", "warn", "low memory"]],
    nearMiss: "1:M 03 Mar # low memory",
  },
  {
    name: "syslog time",
    pattern: anyOf(
      r`(?:${SYSLOG_TIME})(?= (?!(?:[A-Z]{3,4} )?(?:19|20)\d\d\b))`,
      r`${FOREIGN_SYSLOG_TIME}(?= (?:\S+ )?(?:\S+${PID}|${BARE_PROGRAMS}):)`,
    ),
    when: lacksLevel,
    read: (_, { text }) => ({ kind: "sure", time: ONLY_SYSLOG.test(text) ? "syslog" : "like syslog" }),
    samples: [["Dez 20 07:21:09 gate kernel: link up", "none", "kernel: link up"]],
    nearMiss: "Retry 3 07:21:09 later",
  },
  {
    name: "time",
    pattern: endOfTime,
    outline: TIME_OUTLINE,
    when: ({ hasTime, isLevelFinal }) => !(hasTime && isLevelFinal),
    read(_, { text, after }) {
      if (after[0] === ":" && HEX_PAIRS.test(text + after.slice(0, ":00:00 ".length))) return undefined;
      const endsHere = AFTER_TIME.test(after) ||
        (/^[-,;[]/.test(after) && indexOfLevelAhead(text + after, text.length) >= 0);
      return endsHere ? { kind: "sure", time: "other" } : undefined;
    },
    samples: [
      [`${TIME} -18 degrees`, "none", "-18 degrees"],
      [`${TIME} +1200 points`, "none", "+1200 points"],
      [`${TIME} -0500 ready`, "none", "ready"],
      [`${TIME} +1000 INFO ready`, "info", "ready"],
      [`${TIME}.123 +03 [77] LOG:  ready`, "info", "ready"],
      ["Mar 03 07:21:09 2048 bytes sent", "none", "2048 bytes sent"],
      ["Tue Mar  3 07:21:09 2026 backup done", "none", "backup done"],
      [`${TIME},123:ERROR:root:disk is full`, "error", "disk is full"],
      [`${TIME},123:21 degrees`, "none", "21 degrees"],
      [`${TIME} 00:11:22:aa:bb:cc joined`, "none", "00:11:22:aa:bb:cc joined"],
      [`${TIME} :: app :: ERROR :: gone`, "error", "app: gone"],
      [`${TIME} > 5 users`, "none", "> 5 users"],
    ],
    nearMiss: `${TIME}/backup.log was written`,
  },
  {
    name: "date and clock in two brackets",
    pattern: r`\[[^\][]{6,20}\] ?\[\d[^\][]{3,24}\]`,
    when: ({ hasTime }) => !hasTime,
    read: (_, { text }) => endOfTime(text, 1) === text.length - 1 ? { kind: "sure", time: "other" } : undefined,
    samples: [["[3/20/2026] [7:21:09 AM] ready", "none", "ready"]],
    nearMiss: "[shelf two] [7:21:09 AM] ready",
  },
  {
    name: "seconds since 1970",
    pattern: r`1\d{9}(?:\d{3})?${ENDS}`,
    when: ({ hasTime }) => !hasTime,
    read: (_, { header: { waiting }, after }) =>
      waiting.length > 1 || /^:|^ *\||^ [[A-Z]\S*[\]A-Z]/.test(after) ? { kind: "sure", time: "other" } : undefined,
    samples: [["1772522469: New connection", "none", "New connection"]],
    nearMiss: "1772522469 bytes copied",
  },
];
