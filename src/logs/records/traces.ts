// The lines of stack traces, in the runtimes' own shapes.
import { HEADER_CHARACTERS } from "../../limits.ts";
import type { LogRecord } from "./record.ts";

/** What the line above leads one to expect: more frames, the source line of a frame, or an error's properties. */
export type TraceState = "frames" | "source" | "properties";

interface FrameShape {
  readonly pattern: RegExp;
  /** Set if only the line above tells it from ordinary text. */
  readonly after?: readonly TraceState[];
  readonly needsIndent?: boolean;
  readonly leadsTo?: TraceState;
}

const IN_TRACE: readonly TraceState[] = ["frames", "source"];

const SHAPES: readonly FrameShape[] = [
  // Node prints an error's properties after its last frame, and its version last of all.
  { pattern: /^at .*(?::\d+\)?|\)) \{$/, leadsTo: "properties" },
  { pattern: /^\}$/, after: ["properties"] },
  { pattern: /^/, after: ["properties"], needsIndent: true, leadsTo: "properties" },
  { pattern: /^Node\.js v\d+\.\d+\.\d+$/, after: IN_TRACE },
  // Java, .NET, Node, Deno and Rust
  { pattern: /^at [^\s(]*[.#/][^\s(]*\([^]*\)(?: ~?\[.*\]| in .*)?$/ },
  {
    pattern:
      /^at (?:.* )?\(?\S+:\d+:\d+\)?$|^at (?:.* )?\((?:<anonymous>|native|index \d+|\S+:\d+)\)$|^at \S+\.\w+:\d+$/,
  },
  { pattern: /^\.\.\. \d+ (?:more|common frames omitted|lines matching cause stack trace \.\.\.)$/ },
  { pattern: /^--- End of (?:inner exception )?stack trace.* ---$|^(?:Stack trace|[Ss]tack backtrace):$/ },
  { pattern: /^\d+: +\S+(?: [\S ]+)?$/, after: IN_TRACE, needsIndent: true },
  { pattern: /^note: (?:run with `RUST_BACKTRACE|Some details are omitted, run with `RUST_BACKTRACE)/ },
  // Python
  { pattern: /^File ".*", line \d+(?:, in .*)?$/, leadsTo: "source" },
  { pattern: /^/, after: ["source"], needsIndent: true, leadsTo: "source" },
  // Ruby and PHP
  { pattern: /^(?:\d+: )?from \S+:\d+(?::in [`'].*')?$|^\S+:\d+:in [`'][^']*'$|^\.\.\. \d+ levels\.\.\.$/ },
  { pattern: /^#\d+ (?:\S+\(\d+\): |\[internal function\]: |\{main\}$)|^thrown in \S+ on line \d+$/ },
  // Go
  { pattern: /^goroutine \d+ .*\[.*\]:$|^\[signal SIG\w+: .*\]$|^\S+\.(?:go|s):\d+(?: \+0x[\da-f]+.*)?$/ },
  { pattern: /^(?:[\w./*()[\]·-]+\([\da-fx{}?., _]*\)|created by \S+(?: in goroutine \d+)?)$/, after: IN_TRACE },
  { pattern: /^exit status 2$/, after: IN_TRACE },
  // What only points at the line above, and means nothing on a row of its own.
  { pattern: /^(?:\|[ |^~_-]*|[~^]*\^[~^]*)$/, needsIndent: true },
  { pattern: /^\^+$/ },
  // A blank line, after a carrier's prefix.
  { pattern: /^$/ },
];

/** One of these is in every line that is indented or a frame, whatever its prefix. This spares most lines being parsed. */
const MAY_CONTINUE = new RegExp(
  [
    String
      .raw`^ |^\d+ \||\^$|  (?!\d )|#011|\\t|\bat [^\s(]*[.#/:]|\bat [^(]+\(|File \\?"|#\d|\.\.\. \d|--- End|\.go:\d|:in [${"`"}']|from \S+:\d`,
    String
      .raw`Node\.js v|RUST_B|created by|exit status 2|\[signal|(?:\]|trace):(?:$|\\n)|\([\da-fx{}?., _]*\)(?:$|\\n)`,
    String.raw`(?:^| )\}$|"\}\\n|(?:[|\]]|std(?:out|err) F)$|"(?:\\n)?","stream"`,
  ].join("|"),
);

/** A line that is too long to be searched whole is judged by its two ends. */
function endsOf(text: string): string {
  return text.length > HEADER_CHARACTERS
    ? text.slice(0, HEADER_CHARACTERS / 2) + text.slice(-HEADER_CHARACTERS / 2)
    : text;
}

export function mayContinue(line: string): boolean {
  return MAY_CONTINUE.test(endsOf(line));
}

/** What to expect next if the record is a frame, and otherwise nothing. `above` is `any` where that is not known. */
export function readFrame({ message, indent }: LogRecord, above?: TraceState | "any"): TraceState | undefined {
  const text = endsOf(message);
  const shape = SHAPES.find(({ pattern, after, needsIndent }) =>
    (!after || above === "any" || after.includes(above!)) && (!needsIndent || indent) && pattern.test(text)
  );
  return shape && (shape.leadsTo ?? "frames");
}
