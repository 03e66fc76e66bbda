// The lines of stack traces, in the runtimes' own shapes.
import { HEADER_CHARACTERS } from "../../limits.ts";
import { PatternSet } from "../../patterns/pattern_set.ts";
import type { LogRecord } from "./record.ts";

/** What the line above leads one to expect: more frames, the source line of a frame, an error's properties, or another traceback. */
export type TraceState = "frames" | "source" | "properties" | "chain";

interface StackFrameShape {
  readonly pattern: RegExp;
  /** Set if only the line above tells it from ordinary text. */
  readonly after?: readonly TraceState[];
  readonly needsIndent?: boolean;
  readonly leadsTo?: TraceState;
  /** Traces whose last line is a frame of this shape, and a trace whose last line nearly is. */
  readonly samples: readonly [string, ...string[]];
  readonly nearMiss: string;
}

const r = String.raw;
const IN_TRACE: readonly TraceState[] = ["frames", "source"];
const anyOf = (...sources: string[]) => new RegExp(sources.join("|"));

export const STACK_FRAME_SHAPES: readonly StackFrameShape[] = [
  // Node prints an error's properties after its last frame, and its version last of all.
  {
    pattern: /^at .*(?::\d+\)?|\)) \{$/,
    leadsTo: "properties",
    samples: ["at main (a.js:1:2) {"],
    nearMiss: "at night {",
  },
  {
    pattern: /^/,
    after: ["properties"],
    needsIndent: true,
    leadsTo: "properties",
    samples: ["at main (a.js:1:2) {\n  errno: -2,", "at main (a.js:1:2) {\n    }\n  }"],
    nearMiss: "at main (a.js:1:2) {\nerrno: -2,",
  },
  {
    pattern: /^\}$/,
    after: ["properties"],
    samples: ["at main (a.js:1:2) {\n}"],
    nearMiss: "at main (a.js:1:2)\n}",
  },
  {
    pattern: /^Node\.js v\d+\.\d+\.\d+$/,
    after: IN_TRACE,
    samples: ["at a.js:1:2\nNode.js v20.1.2"],
    nearMiss: "Node.js v20.1.2",
  },
  // Java and .NET
  {
    pattern: /^at [^\s(]*[.#/][^\s(]*\([^]*\)(?: ~?\[.*\]| in .*)?$/,
    samples: ["at a.B.run(Unknown Source) ~[na:17]", "at Shop.Cart.Add(Int32 n) in Cart.cs:line 12"],
    nearMiss: "at home(again)",
  },
  {
    pattern: /^\.\.\. \d+ (?:more|common frames omitted|lines matching cause stack trace \.\.\.|levels\.\.\.)$/,
    samples: ["... 3 more", "... 8 levels..."],
    nearMiss: "... 3 more files",
  },
  {
    pattern: /^--- End of (?:inner exception )?stack trace.* ---$|^(?:Stack trace|[Ss]tack backtrace):$/,
    samples: ["--- End of inner exception stack trace ---", "stack backtrace:"],
    nearMiss: "Stack trace: off",
  },
  // Node, Deno and Rust
  {
    pattern: anyOf(
      r`^at (?:.* )?\(?\S+:\d+:\d+\)?$`,
      r`^at (?:.* )?\((?:<anonymous>|native|index \d+|\S+:\d+)\)$`,
      r`^at \S+\.\w+:\d+$`,
    ),
    samples: ["at open (node:fs:5:1)", "at async Promise.all (index 0)", "at src/a.rs:4", "at async a.js:1:2"],
    nearMiss: "at noon (today)",
  },
  {
    pattern: /^\d+: +\S+(?: [\S ]+)?$/,
    after: IN_TRACE,
    needsIndent: true,
    samples: ["stack backtrace:\n   0: core::panicking::panic"],
    nearMiss: "   0: first step",
  },
  {
    pattern: /^note: (?:run with `RUST_BACKTRACE|Some details are omitted, run with `RUST_BACKTRACE)/,
    samples: ["note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace"],
    nearMiss: "note: run with care",
  },
  // Python
  {
    pattern: /^File ".*", line \d+(?:, in .*)?$/,
    leadsTo: "source",
    samples: ['File "a.py", line 3, in <module>'],
    nearMiss: 'File "a.py", line 3 is long',
  },
  {
    pattern: /^/,
    after: ["source"],
    needsIndent: true,
    leadsTo: "source",
    samples: ["File \"a.py\", line 3\n    d['a']"],
    nearMiss: "File \"a.py\", line 3\nKeyError: 'a'",
  },
  {
    pattern:
      /^(?:During handling of the above exception, another|The above exception was the direct cause of the following) exception(?: occurred)?:$/,
    leadsTo: "chain",
    samples: [
      "During handling of the above exception, another exception occurred:",
      "The above exception was the direct cause of the following exception:",
    ],
    nearMiss: "During handling of the goods:",
  },
  // Ruby and PHP
  {
    pattern: /^(?:\d+: )?from \S+:\d+(?::in [`'].*')?$|^\S+:\d+:in [`'][^']*'$/,
    samples: ["from a.rb:4:in `each'", "a.rb:4:in 'run'"],
    nearMiss: "from 7:30 on",
  },
  {
    pattern: /^#\d+ (?:\S+\(\d+\): |\[internal function\]: |\{main\}$)|^thrown in \S+ on line \d+$/,
    samples: ["#0 /a.php(1): f()", "#1 {main}", "thrown in /a.php on line 1"],
    nearMiss: "#1 in the queue",
  },
  // Go
  {
    pattern: /^goroutine \d+ .*\[.*\]:$|^\[signal SIG\w+: .*\]$|^\S+\.(?:go|s):\d+(?: \+0x[\da-f]+.*)?$/,
    samples: ["goroutine 1 [running]:", "[signal SIGSEGV: segmentation violation]", "/go/asm.s:17 +0x1"],
    nearMiss: "goroutine 1 is running",
  },
  {
    pattern: /^(?:[\w./*()[\]·-]+\([\da-fx{}?., _]*\)|created by \S+(?: in goroutine \d+)?|exit status 2)$/,
    after: IN_TRACE,
    samples: ["/a.go:4\nmain.main({0x4a, 0x1?})", "/a.go:4\ncreated by main.go", "/a.go:4\nexit status 2"],
    nearMiss: "exit status 2",
  },
  // What only points at the line above, and means nothing on a row of its own.
  {
    pattern: /^(?:\|[ |^~_-]*|[~^]*\^[~^]*)$/,
    needsIndent: true,
    samples: ["    ~^^^", "  |  ^~~"],
    nearMiss: "  ~~~",
  },
  { pattern: /^\^+$/, samples: ["^^^"], nearMiss: "^_^ done" },
  // A blank line, after a carrier's prefix.
  {
    pattern: /^$/,
    samples: ["web-1  |", "[pod/web-0/web]", "2026-03-03T07:21:09Z stdout F", '{"log":"\\n","stream":"stdout"}'],
    nearMiss: "web-1  | .",
  },
];

/** A line that is too long to be searched whole is judged by its two ends. */
function endsOf(text: string): string {
  return text.length > HEADER_CHARACTERS
    ? text.slice(0, HEADER_CHARACTERS / 2) + text.slice(-HEADER_CHARACTERS / 2)
    : text;
}

const SHAPE_SET = new PatternSet("at the start", STACK_FRAME_SHAPES, ({ pattern }) => pattern);

/** What to expect next if the record is a frame, and otherwise nothing. `above` is `any` where that is not known. */
export function readStackFrame({ message, indent }: LogRecord, above?: TraceState | "any"): TraceState | undefined {
  const text = endsOf(message);
  for (const { pattern, after, needsIndent, leadsTo } of SHAPE_SET.candidates(text)) {
    const isExpected = !after || above === "any" || after.includes(above!);
    if (!isExpected || (needsIndent && !indent) || !pattern.test(text)) continue;
    // A blank line changes nothing of what is expected.
    return leadsTo ?? (text === "" && above === "chain" ? above : "frames");
  }
}
