// Threads, loggers and code positions.
import type { Header, Part } from "../grammar.ts";
import { NOTHING_WRONG } from "../levels.ts";
import { isCodePosition, isFileOrSite, isMessageWord } from "../words.ts";
import { BRACKETS_PART } from "./brackets.ts";
import { ANY_LEVEL, anyOf, CAPITAL_LEVEL, ENDS, isOpen, lacksLevel, r, stated, TIME } from "./pieces.ts";

const FILE = r`(?<file>[\w./\\@+-]*[\w+]\.[A-Za-z]{1,5})`;
const FILE_POSITION = FILE + anyOf(r`:(?<line>\d+)(?::\d+)?`, r`\((?<line>\d+)(?:,\d+)?\)`);
const NAME = r`[A-Za-z_][\w$-]*`;

export const LOGGER_PARTS: readonly Part[] = [
  {
    name: "Apple's library and subsystem",
    pattern: anyOf(
      r`(?:\([\w.+-]+\) )?(?<subsystem>\[(?:com|org)\.[\w.-]+:[\w .-]*\])`,
      r`\((?:[A-Z]\w+[A-Z][a-z]\w*|\w+\.dylib)\)`,
    ) + "(?= )",
    when: ({ source }) => source !== undefined,
    read: ({ subsystem }) => ({ kind: "likely", isId: subsystem !== undefined }),
    samples: [[
      `${TIME}.123456+0100  localhost powerd[123]: (IOKit) [com.apple.powerd:sleep] awake`,
      "none",
      "powerd: awake",
    ]],
    nearMiss: `${TIME} gate app[1]: (again) [nas.home:445] is down`,
  },
  BRACKETS_PART,
  {
    name: "compiler's position or name, and level",
    pattern: anyOf(`${FILE_POSITION}(?::| -)`, r`(?<=^)(?<tool>[a-z/][\w./+-]*):`) +
      r` (?:fatal )?(?<name>error|warning|note)(?::|(?= [A-Z]+\d+:))(?= (?!${NOTHING_WRONG}))`,
    when: lacksLevel,
    read: ({ file, line, tool, name }) => stated(name, { source: tool ?? `${file}:${line}` }),
    samples: [["main.c:3:1: error: expected ';'", "error", "main.c:3: expected ';'"]],
    nearMiss: "a.txt:3:some text",
  },
  {
    name: "position of a Ruby exception",
    pattern: r`${FILE_POSITION}:in [${"`"}'][^']*':(?= )`,
    read: ({ file, line }) => ({ kind: "sure", source: `${file}:${line}` }),
    samples: [["a.rb:2:in `f': boom (RuntimeError)", "error", "a.rb:2: boom (RuntimeError)"]],
    nearMiss: "a.rb:2:in the middle",
  },
  {
    name: "code position",
    pattern: anyOf(r`${FILE_POSITION}(?::\w+\(\))?`, r`[\w.]+:[\w<>]+:\d+(?= - )`) +
      r`(?! \+0x)(?:\]|${ENDS}|(?=:[A-Za-z]))`,
    when: isOpen,
    read({ file, line }, { after }) {
      if (file && !isCodePosition(file, line)) return undefined;
      // A script that a sentence goes on from is what the message is about.
      const isSubject = /\.(?:sh|py|rb|pl|php|lua|js)$/.test(file) && /^ [a-z]/.test(after);
      return { kind: "likely", isId: !isSubject };
    },
    samples: [[`${TIME} main.go:12: listening`, "none", "listening"], [
      `${TIME} | INFO | app:run:12 - up`,
      "info",
      "up",
    ]],
    nearMiss: `${TIME} ERROR nas.home:445 is unreachable`,
  },
  {
    name: "process or thread id",
    pattern: anyOf(
      r`\d+(?= --- )`, // Spring
      r`\d{3,}(?= *\| *[A-Z]\w*[.a-z][A-Z][\w.]* *\|)`, // in a column before a logger's
      r`\d+#\d+:(?: \*\d+)?`, // nginx
      r`(?:pid|tid|thread)=\S+`,
      r`ThreadId\(\d+\)`,
      r`0x[\da-f]{6,}(?= +\[?(?:${CAPITAL_LEVEL})\b)`,
      r`\S+@\S+(?= [A-Z]+:  )`, // PostgreSQL's user and database
    ),
    when: isOpen,
    read: () => ({ kind: "likely", isId: true }),
    samples: [[`${TIME} [crit] 12#12: *5 no file`, "fatal", "no file"], [
      `${TIME}|INFO|4711|Sensors.Reader|taken`,
      "info",
      "Sensors.Reader: taken",
    ]],
    nearMiss: `${TIME} | 21 | 48 | 1013`,
  },
  {
    name: "long number in a column, before words",
    pattern: r`\d{5,}(?= *\| *[A-Za-z]{2})`,
    when: ({ source }) => source !== undefined,
    read: () => ({ kind: "likely" }),
    samples: [[`${TIME}|Step_Counter|30002312|saved`, "none", "Step_Counter: 30002312 saved"]],
    nearMiss: `${TIME}|meter|30002312|48`,
  },
  {
    name: "tracing's span",
    pattern: r`(?:\w+(?:\{[^{}]*\})?:)*\w+\{[^{}]*\}:(?:\w+:)*(?= )`,
    when: ({ isLevelFinal }) => isLevelFinal,
    read: () => ({ kind: "likely" }),
    samples: [[`${TIME} WARN job{id=7}: app::db: slow`, "warn", "app::db: job{id=7}: slow"]],
    nearMiss: `${TIME} WARN set{1,2} is small`,
  },
  {
    name: "logger that only its place gives away",
    pattern: r`in (?<source>[a-z_]\w*)(?=: )|(?<source>[a-z][\w.-]*)(?= [\w./-]+\.go:\d+ )`,
    when: ({ hasTime, isLevelFinal }) => hasTime && isLevelFinal,
    read: ({ source }) => isMessageWord(source) ? undefined : { kind: "likely", source },
    samples: [[`[${TIME}] ERROR in app: no page`, "error", "app: no page"]],
    nearMiss: `${TIME} INFO in total: 3 files`,
  },
  {
    name: "thread and package of an exception",
    pattern: r`(?:Exception in thread "[^"]*" )?(?:[A-Za-z]\w*\.)+(?=[A-Z][\w$]*(?:Exception|Error)(?::|$))`,
    when: ({ waiting }) => waiting.length === 0,
    read: () => ({ kind: "sure" }),
    samples: [["java.io.IOException: Broken pipe", "error", "IOException: Broken pipe"]],
    nearMiss: "app.ParseError is a class",
  },
  {
    name: "logger",
    pattern: r`(?<source>${NAME}(?:(?:\.|::|/)${NAME})*)(?:\[\d+\](?<event>))?(?=[ |]|: )`,
    when: (header) => header.isLevelFinal || (header.hasTime && !header.source),
    read: ({ source, event }, { header, after }) =>
      isLogger(source, header, event === undefined ? after : "[") ? { kind: "likely", source } : undefined,
    samples: [[`${TIME} INFO shop.Cart - paid`, "info", "shop.Cart: paid"], [
      "info: Shop.Host[14] up",
      "info",
      "Shop.Host: up",
    ]],
    nearMiss: `${TIME} INFO config.yaml - not found`,
  },
];

/** A level is a module's name, as in `app::error`, only in small letters. */
const STATES_LEVEL = `^${ANY_LEVEL}$|(?:^|::)(?:${CAPITAL_LEVEL})(?:::|$)`;
const NO_LOGGER = new RegExp(`(?:Exception|Error|Warning)$|${STATES_LEVEL}`);

/** Whether a name is a logger's, judged by its shape and by what sets it off from the message. */
function isLogger(name: string, header: Header, after: string): boolean {
  if (NO_LOGGER.test(name) || isFileOrSite(name)) return false;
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
