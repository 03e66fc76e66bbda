// The parts that headers are made of. A logger's format needs no row here, only a part that no row knows yet.
import { BRACKETS, readBrackets } from "./brackets.ts";
import { type Level, LEVEL_NAME, levelNamed, levelOfLetter, levelOfPriority, NOTHING_WRONG } from "./levels.ts";
import type { Finding, Header, Part } from "./grammar.ts";
import { endOfTime, FOREIGN_SYSLOG_TIME, SYSLOG_TIME } from "./times.ts";
import { isFileOrSite, isMessageWord, isPlainWord } from "./words.ts";

const r = String.raw;

const CAPITAL_LEVEL = LEVEL_NAME.toUpperCase();
const ANY_LEVEL = `(?i:${LEVEL_NAME})`;
const ENDS = r`(?=[ |]|[:,;](?: |$)|$)`;
const IS_END = new RegExp(`^${ENDS}`);
/** A bar, a dash or padding: what stands between columns, and not between words. */
const COLUMN_ENDS = r`(?= *\|| - |  )`;
const PID = r`\[(?:\d+(?:[/:]\w+)?|[\w-]+\.[\w.-]+)\]`;
/** Programs that syslog knows without a process id. */
const BARE_PROGRAMS =
  "kernel|sudo|su|login|passwd|crond?|CRON|anacron|systemd|rsyslogd|syslogd|logger|root|procd|netifd";
const FACILITY = r`(?:kern|user|daemon|auth|authpriv|cron|mail|syslog|local\d)`;
const FILE_POSITION = r`(?<file>[\w./\\@+-]*[\w+]\.[A-Za-z]{1,5})(?::(?<line>\d+)(?::\d+)?|\((?<line>\d+)(?:,\d+)?\))`;

const REDIS_MARKS: Record<string, Level> = { ".": "debug", "-": "debug", "*": "info", "#": "warn" };
/** Names that are levels in one family of logs, and words anywhere else. */
const LOCAL_LEVELS: Record<string, Level> = { LOG: "info", note: "info", Deprecated: "warn", fail: "error" };
const FACILITIES = 24;
const MONTHS = Array.from({ length: 12 }, (_, month) => String(month + 1).padStart(2, "0"));

const warningLetters = (forms: (letter: string) => string[]) => [..."WEFCA"].flatMap(forms);
const isOpen = ({ hasTime, level }: Header) => hasTime || level !== undefined;
const isFirst = (header: Header) => !isOpen(header) && header.waiting.length === 0;
const lacksLevel = ({ isLevelFinal }: Header) => !isLevelFinal;
const awaitsProgram = ({ hasTime, isLevelFinal, source }: Header) => hasTime && !isLevelFinal && !source;
/** After bare numbers or names and nothing else, a level is more likely a word: `3 ERROR lines`. */
const mayStateLevel = (header: Header) =>
  lacksLevel(header) &&
  (header.hasTime || header.waiting.length === 0 || header.waiting.some((each) => each.isBracketed));

function stated(name: string, more?: Partial<Finding>): Finding {
  return { certainty: "sure", level: levelNamed(name) ?? LOCAL_LEVELS[name], ...more };
}

function lettered(letter: string, more?: Partial<Finding>): Finding {
  return { certainty: "sure", level: levelOfLetter(letter), ...more };
}

/** The first that fits is taken. */
export const PARTS: readonly Part[] = [
  // Times, and what is written in one piece with a time.
  {
    name: "syslog priority",
    pattern: r`<(?<priority>\d{1,3})>`,
    when: isFirst,
    read: ({ priority }) =>
      Number(priority) < 8 * FACILITIES
        ? { certainty: "sure", level: levelOfPriority(Number(priority)), isLevelRough: true }
        : undefined,
    prefilter: Array.from({ length: 8 * FACILITIES }, (_, priority) => priority).filter((priority) => priority % 8 <= 4)
      .map((priority) => `<${priority}>`),
  },
  {
    name: "glog's letter and time",
    pattern: r`(?<letter>[IWEF])(?:\d{4})?[01]\d[0-3]\d \d\d:\d\d:\d\d\.\d+ +(?:\d+ )?(?:\S+:\d+\])?`,
    when: lacksLevel,
    read: ({ letter }) => lettered(letter, { isTime: true }),
    prefilter: [..."WEF"].flatMap((letter) => [...MONTHS, "20"].map((digits) => letter + digits)),
  },
  {
    name: "redis's role, time and mark",
    pattern: r`\d+:[MSCX] \d\d \w{3} [\d :.]+ (?<mark>[.*#-]) `,
    when: lacksLevel,
    read: ({ mark }) => ({ certainty: "sure", isTime: true, level: REDIS_MARKS[mark] }),
    prefilter: [" # "],
  },
  {
    name: "syslog time",
    pattern:
      r`(?:${SYSLOG_TIME})(?= (?!(?:[A-Z]{3,4} )?(?:19|20)\d\d\b))|${FOREIGN_SYSLOG_TIME}(?= (?:\S+ )?(?:\S+${PID}|${BARE_PROGRAMS}):)`,
    when: lacksLevel,
    read: () => ({ certainty: "sure", isTime: true, isSyslogTime: true }),
  },
  {
    name: "time",
    pattern: endOfTime,
    when: ({ hasTime, isLevelFinal }) => !(hasTime && isLevelFinal),
    read: (_, { after }) => IS_END.test(after) ? { certainty: "sure", isTime: true } : undefined,
  },
  {
    name: "seconds since 1970",
    pattern: r`1\d{9}(?:\d{3})?${ENDS}`,
    when: ({ hasTime }) => !hasTime,
    read: (_, { header: { waiting }, after }) =>
      waiting.length > 1 || /^:|^ *\||^ [[A-Z]\S*[\]A-Z]/.test(after) ? { certainty: "sure", isTime: true } : undefined,
  },

  // Levels.
  {
    name: "Python's level and logger",
    pattern: r`(?<name>${CAPITAL_LEVEL}):(?<source>[A-Za-z_][\w.-]*):`,
    when: mayStateLevel,
    read: ({ name, source }) => stated(name, { source: /^(?:root|__main__)$/.test(source) ? undefined : source }),
  },
  {
    name: "level in capitals",
    pattern: r`(?<name>${CAPITAL_LEVEL})(?:\[[^\]]*\]|!)?(?!: +${NOTHING_WRONG})(?:${ENDS}|:|(?=\())`,
    when: mayStateLevel,
    read: ({ name }) => stated(name),
  },
  {
    name: "level as a label",
    pattern:
      r`(?<name>(?!panic)(?:${LEVEL_NAME})|fail(?=: [\w.]+\[\d+\]$))(?:\[(?<code>[\w-]+)\])?: +(?!${NOTHING_WRONG}| )`,
    when: mayStateLevel,
    read: ({ name, code }) => stated(name, { source: code }),
    prefilter: ["fail: "],
  },
  {
    name: "level in a column",
    pattern: r`(?<name>${ANY_LEVEL}|LOG)(?:${COLUMN_ENDS}|: +(?!${NOTHING_WRONG}| )|(?= \[| \S+\.\w+:\d+ ))`,
    when: (header) => header.hasTime && lacksLevel(header),
    // These two are how Go and Node name what was thrown.
    read: ({ name }, { header }) => name === "panic" || (name === "Error" && header.source) ? undefined : stated(name),
  },
  {
    name: "level of a channel or a tool",
    pattern:
      r`(?:[a-z][\w-]*\.(?<name>${CAPITAL_LEVEL}):|${FACILITY}\.(?<rough>${LEVEL_NAME}):?|(?<source>npm) (?<name>${ANY_LEVEL})!?|(?<source>PHP) (?:Parse )?(?<name>${ANY_LEVEL}|Deprecated)(?: error)?:)(?= )`,
    when: lacksLevel,
    read: ({ name, rough, source }) => stated(name ?? rough, { source, isLevelRough: !name }),
    prefilter: ["PHP Deprecated"],
  },
  {
    name: "level of a CI command",
    pattern: r`##\[(?<name>${LEVEL_NAME})\]|::(?<name>${LEVEL_NAME})(?: [^:]*)?::`,
    when: lacksLevel,
    read: ({ name }) => stated(name),
  },
  {
    name: "logcat's letter and tag",
    pattern:
      r`(?:(?:\w+ +)?\d+ +\d+ (?<letter>[VDIWEFA]) (?<source>[^:]{0,80}?) *|(?<letter>[VDIWEFA])/(?<source>[^\s(:]{2}[^(:]{0,80}?) *(?:\( *\d+\))?):(?= |$)`,
    when: (header) => lacksLevel(header) && header.waiting.length === 0,
    read: ({ letter, source }, { header: { hasTime }, text }) =>
      hasTime || /^.\/.*\):$|^.\/\S+$/.test(text) ? lettered(letter, { source }) : undefined,
    prefilter: warningLetters((letter) => [` ${letter} `, ...[...'\n ">'].map((before) => `${before}${letter}/`)]),
  },
  {
    name: "level as a letter",
    pattern:
      r`(?<letter>[TVDINWEFC])(?:,(?= \[\d)(?<rough>)|(?= \(\d+\) )|(?<=^[EWN]):(?= )|(?<timed>!(?= )|${COLUMN_ENDS}))`,
    when: lacksLevel,
    read: ({ letter, rough, timed }, { header: { hasTime, waiting } }) =>
      hasTime || (timed === undefined && waiting.length === 0)
        ? lettered(letter, { isLevelRough: rough !== undefined })
        : undefined,
    prefilter: warningLetters((
      letter,
    ) => [
      ...[", [", " (", ": ", "! ", " |", "  ", " -"].map((after) => letter + after),
      `|${letter}|`,
      ` ${letter}|`,
    ]),
  },

  // Programs and hosts.
  {
    name: "program with its process id",
    pattern:
      r`(?:(?<host>[^\s[(]*[^\s:[(|-]) )?(?<source>[^\s:[]+(?<spaced> [A-Z]\w+)*?)${PID}(?: \([^\s()]+\))?(?::(?= |$)|(?= <))`,
    when: awaitsProgram,
    read: ({ host, source, spaced }, { header: { followsSyslogTime } }) =>
      (spaced && !followsSyslogTime) || (host && isMessageWord(followsSyslogTime ? host.toLowerCase() : host))
        ? undefined
        : { certainty: "sure", source, carries: true },
  },
  {
    name: "program without a process id",
    pattern: r`(?:(?<host>\w[\w.@/-]*) )?(?:(?<known>${BARE_PROGRAMS})|(?<source>[\w/(][\w./()-]*)):(?= |$)`,
    when: awaitsProgram,
    read({ host, known, source }, { header: { followsSyslogTime } }) {
      if (known && !(host && isMessageWord(followsSyslogTime ? host.toLowerCase() : host))) {
        return { certainty: "sure", source: known, carries: true };
      }
      const isSyslog = followsSyslogTime && host && source && !levelNamed(source) &&
        ![host, source].some(isMessageWord);
      return isSyslog ? { certainty: "sure", source, carries: true } : undefined;
    },
  },
  {
    name: "host before syslog's own words",
    pattern: r`\S+(?= (?:last message repeated|-- MARK|syslogd \d|${FACILITY}\.\w+ ))`,
    when: ({ followsSyslogTime }) => followsSyslogTime,
    read: () => ({ certainty: "sure" }),
  },
  {
    name: "Windows program",
    pattern: r`(?<source>[\w.-]+\.exe)(?: \*\d\d)?(?= - )`,
    when: awaitsProgram,
    read: ({ source }) => ({ certainty: "likely", source }),
  },

  // Threads, loggers and code positions.
  {
    name: "brackets",
    pattern: BRACKETS,
    read: (_, { header, text: group, after }) =>
      /^(?:[ [(<{|:-]|$)/.test(after) || /\d\]$/.test(group) && !isOpen(header)
        ? readBrackets(group, header, after)
        : undefined,
  },
  {
    name: "compiler's position or name, and level",
    pattern:
      r`(?:${FILE_POSITION}(?::| -)|(?<=^)(?<tool>[a-z/][\w./+-]*):) (?:fatal )?(?<name>error|warning|note)(?::|(?= [A-Z]+\d+:))(?= (?!${NOTHING_WRONG}))`,
    when: lacksLevel,
    read: ({ file, line, tool, name }) => stated(name, { source: tool ?? `${file}:${line}` }),
  },
  {
    name: "position of a Ruby exception",
    pattern: r`${FILE_POSITION}:in [${"`"}'][^']*':(?= )`,
    read: ({ file, line }) => ({ certainty: "sure", source: `${file}:${line}` }),
  },
  {
    name: "code position",
    pattern: r`(?:${FILE_POSITION}|[\w.]+:[\w<>]+:\d+(?= - ))(?! \+0x)(?:\]|${ENDS})`,
    when: isOpen,
    read: ({ file = "" }) => /\.(?:com|org|net|io|local|lan)$/.test(file) ? undefined : { certainty: "likely" },
  },
  {
    name: "process or thread id",
    pattern:
      r`\d+(?= --- | *\|)|\d+#\d+:(?: \*\d+)?|(?:pid|tid|thread)=\S+|0x[\da-f]{6,}(?= )|ThreadId\(\d+\)|\S+@\S+(?= [A-Z]+:  )`,
    when: isOpen,
    read: () => ({ certainty: "likely" }),
  },
  {
    name: "tracing's span",
    pattern: r`(?:\w+(?:\{[^{}]*\})?:)*\w+\{[^{}]*\}:(?:\w+:)*(?= )`,
    when: ({ isLevelFinal }) => isLevelFinal,
    read: () => ({ certainty: "likely" }),
  },
  {
    name: "logger that only its place gives away",
    pattern: r`in (?<source>[a-z_]\w*)(?=: )|(?<source>[a-z][\w.-]*)(?= [\w./-]+\.go:\d+ )`,
    when: ({ hasTime, isLevelFinal }) => hasTime && isLevelFinal,
    read: ({ source }) => isMessageWord(source) ? undefined : { certainty: "likely", source },
  },
  {
    name: "thread and package of an exception",
    pattern: r`(?:Exception in thread "[^"]*" )?(?:[A-Za-z]\w*\.)+(?=[A-Z][\w$]*(?:Exception|Error)(?::|$))`,
    when: ({ waiting }) => waiting.length === 0,
    read: () => ({ certainty: "sure" }),
  },
  {
    name: "logger",
    pattern: r`(?<source>[A-Za-z_][\w$-]*(?:(?:\.|::|/)[A-Za-z_][\w$-]*)*)(?=[ |]|: |\[\d+\] )`,
    when: (header) => header.isLevelFinal || (header.hasTime && !header.source),
    read: ({ source }, { header, after }) =>
      isLogger(source, header, after) ? { certainty: "likely", source } : undefined,
  },

  // What is header only if a time or a level follows.
  {
    name: "name before a level",
    pattern:
      r`(?<source>[A-Za-z][\w-]*)(?=(?: *[|:]| - |  ) *${ANY_LEVEL}\b| (?:(?:${CAPITAL_LEVEL})(?::|${COLUMN_ENDS})|\[${ANY_LEVEL} *\])| *(?:\|| - ) *\S+ *(?:\|| - ) *(?:${CAPITAL_LEVEL})\b)`,
    when: (header) => header.hasTime && lacksLevel(header),
    read: ({ source }) =>
      isMessageWord(source) || !/[a-z]/.test(source)
        ? undefined
        : { certainty: "doubtful", source: source === "root" ? undefined : source },
  },
  {
    name: "level that may be a word",
    pattern:
      r`(?:[A-Z]?[a-z]+ (?<name>${CAPITAL_LEVEL})|(?<name>trace|debug|info|warn|warning|error|fatal))(?= (?!(?:rate|count|log|handl|report|level|budget|page|free)))`,
    when: (header) => header.hasTime && !header.level && !header.source,
    read: ({ name }) => stated(name, { stays: true }),
  },
  {
    name: "host or id",
    pattern: r`[\w@#-][^\s|]*(?<![:,;])(?=[ |]|: )`,
    when: lacksLevel,
    read(_, { header: { waiting }, text: word, after }) {
      if (isPlainWord(word) || /^-./.test(word)) return undefined;
      // Capitals alone are a word that is shouted, unless ids stand round them.
      if (
        /^[A-Z]+$/.test(word) && !(waiting.length === 0 ? /^ 1\d{9} /.test(after) : waiting.some(({ isId }) => isId))
      ) return undefined;
      const isName = /^[A-Za-z_][A-Za-z_.:]*$/.test(word) && /[a-z]/.test(word);
      return {
        certainty: "doubtful",
        source: isName ? word : undefined,
        isId: /\d[-.:]?[A-Za-z]|[A-Za-z]-?\d/.test(word),
      };
    },
  },
];

/** Whether a name is a logger's, judged by its shape and by what sets it off from the message. */
function isLogger(name: string, header: Header, after: string): boolean {
  if (/(?:Exception|Error|Warning)$/.test(name) || isFileOrSite(name) || levelNamed(name)) return false;
  if (/^ *\|/.test(after)) return true;
  const isQualified = /\w(?:\.|::)\w/.test(name);
  const isClassOrPath = /^[a-z][\w.]*\.[A-Z]\w|^[a-z_\d]+::/.test(name);
  if (isClassOrPath) return true;
  // A name that a value follows is what the message is about.
  if (/^ *: +(?:[\d"'/-]|true\b|false\b)/.test(after)) return false;
  if (/^[A-Z]+$/.test(name)) return after.startsWith("  ") && header.isLevelFinal && !header.source;
  if (isQualified) return /^(?:\[| *: | +[->] | \[| {2})/.test(after);
  if (!header.isLevelFinal || header.source) return false;
  if (/^[A-Z]+[a-z]+[A-Z]|^[a-z]+_[a-z]/.test(name)) return /^(?: *: | +[->] | {2})/.test(after);
  return /^ {2,}[-:] /.test(after) || (header.hasTime && !isMessageWord(name) && /^(?:: \S+ \S| - )/.test(after));
}
