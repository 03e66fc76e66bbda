// Programs, and the hosts that they run on.
import type { Header, Part } from "../grammar.ts";
import { levelNamed } from "../levels.ts";
import { isMessageWord } from "../words.ts";
import { BARE_PROGRAMS, FACILITY, PID, r, TIME } from "./pieces.ts";

const awaitsProgram = ({ hasTime, isLevelFinal, source }: Header) => hasTime && !isLevelFinal && !source;

const followsSyslogTime = ({ lastTime }: Header) => lastTime === "syslog" || lastTime === "like syslog";

/** A capital proves nothing in the place where syslog has its host. */
const isNoHost = (word: string | undefined, header: Header) =>
  word !== undefined && isMessageWord(followsSyslogTime(header) ? word.toLowerCase() : word);

const HOST = r`(?<host>[^\s[(]*[^\s:[(|-])`;
const PROGRAM = r`(?<source>[^\s:[]+(?<spaced> [A-Z]\w+)*?)`;
/** macOS names the job after the process id, and iOS has the level there. */
const AFTER_PID = r`(?: \([^\s()]+\))?(?::(?= |$)|(?= <))`;

export const PROGRAM_PARTS: readonly Part[] = [
  {
    name: "program with its process id",
    pattern: `(?:${HOST} )?${PROGRAM}${PID}${AFTER_PID}`,
    when: awaitsProgram,
    read: ({ host, source, spaced }, { header }) =>
      (spaced && !followsSyslogTime(header)) || isNoHost(host, header) ? undefined : { kind: "carrier", source },
    samples: [["Mar  3 07:21:09 gate sshd[811]: session opened", "none", "sshd: session opened"]],
    nearMiss: `${TIME} Starting worker[3]: ok`,
  },
  {
    name: "program without a process id",
    pattern: r`(?:(?<host>\w[\w.@/-]*) )?(?:(?<known>${BARE_PROGRAMS})|(?<source>[\w/(][\w./()-]*)):(?= |$)`,
    when: awaitsProgram,
    read({ host, known, source }, { header }) {
      if (known) return isNoHost(host, header) ? undefined : { kind: "carrier", source: known };
      if (!followsSyslogTime(header) || !host || levelNamed(source) || [host, source].some(isMessageWord)) {
        return undefined;
      }
      // Two words after a time that anyone could have written may both be the subject.
      const isSyslog = header.lastTime === "syslog" || header.level !== undefined || /[/(]/.test(source);
      return { kind: "carrier", source: isSyslog ? source : `${host} ${source}` };
    },
    samples: [
      ["Mar  3 07:21:09 gate backup: 3 files", "none", "backup: 3 files"],
      ["Mar 13 07:21:09 gate kernel: link up", "none", "kernel: link up"],
      ["Mar 03 07:21:09 UPS battery: error: low", "error", "UPS battery: low"],
    ],
    nearMiss: "Mar  3 07:21:09 backup failed: disk full",
  },
  {
    name: "host before syslog's own words",
    pattern: r`\S+(?= (?:last message repeated|-- MARK|syslogd \d|${FACILITY}\.\w+ ))`,
    when: followsSyslogTime,
    read: () => ({ kind: "sure" }),
    samples: [["Mar  3 07:21:09 gate last message repeated 2 times", "none", "last message repeated 2 times"]],
    nearMiss: "Mar  3 07:21:09 the last message was lost",
  },
  {
    name: "Windows program",
    pattern: r`(?<source>[\w.-]+\.exe)(?: \*\d\d)?(?= - )`,
    when: awaitsProgram,
    read: ({ source }) => ({ kind: "likely", source }),
    samples: [["[03.03 07:21:09] browser.exe *64 - opened", "none", "browser.exe: opened"]],
    nearMiss: `${TIME} setup.exe was run`,
  },
];
