// How runtimes, shells and build tools report trouble.
import { SOMETHING } from "../levels.ts";
import { type Phrase, START } from "./phrase.ts";

const r = String.raw;

const COUNT = r`(?<![\w.])[1-9]\d* `;
/** After `Error handling` and its like, these show it to be a noun. */
const SETTING = r`(?:is|was|has|now|(?:en|dis)abled|on$|off|set|started|initiali[sz]ed|ready|codes?|level|mode)\b`;
/** What a shell says of a program that a signal has ended. */
const DEATHS = [
  "Segmentation fault",
  "Bus error",
  "Illegal instruction",
  "Floating point exception",
  "Aborted",
  "Killed",
];
const SYSTEM_ERRORS = [
  "(?:command )?not found",
  "No such file or directory",
  "No space left on device",
  "Permission denied",
  "Connection refused",
  "Address already in use",
  "Read-only file system",
  "Too many open files",
];

export const PROGRAM_PHRASES: readonly Phrase[] = [
  // Runtimes and shells
  {
    pattern: r`(?:^|[\s.:(\\])[A-Z][\w$]*(?:Error|Exception)(?:(?: \[\w+\])?: ${SOMETHING}|:$|\)$|(?<=^\S+)$)`,
    sample: "OSError: disk full",
    nearMiss: "LastError: 0",
  },
  {
    pattern: r`^(?:Error|Exception)(?: \[\w+\])?: ${SOMETHING}`,
    sample: "Exception: no disk",
    nearMiss: "Exception: none",
  },
  {
    pattern: r`^Traceback \(most recent call last\)`,
    sample: "Traceback (most recent call last):",
    nearMiss: "Traceback on",
  },
  { pattern: r`^Exception in thread `, sample: "Exception in thread main", nearMiss: "Exception in the rule" },
  { pattern: r`^Caused by: `, sample: "Caused by: a.Timeout", nearMiss: "Caused by rain" },
  {
    pattern:
      r`${START}(?:Unhandled |Uncaught )(?:\(in promise\)|[\w\\]*(?:[Ee]xception|[Ee]rror|[Rr]ejection)\b)(?! handler)`,
    sample: "Unhandled exception. System.Exception: no",
    nearMiss: "Uncaught exception handler set",
  },
  {
    pattern: r`thread '[^']*'(?: \(\d+\))? (?:panicked at|has overflowed)`,
    sample: "thread 'main' panicked at src/main.rs:2:5:",
    nearMiss: "nobody panicked at all",
  },
  {
    pattern: r`${START}(?:line \d+: +\d+ )?(?:${DEATHS.join("|")})(?::? \d+)?(?:$|  | \(core)`,
    sample: "Segmentation fault",
    nearMiss: "Killed 3 idle workers",
  },
  { pattern: r`\(core dumped\)`, sample: "Trap (core dumped)", nearMiss: "no core dumped" },
  {
    pattern: r`\) .*dumped core`,
    sample: "Process 12 (a.out) of user 0 dumped core.",
    nearMiss: "nothing dumped core",
  },
  {
    pattern: r`^terminate called (?:after|without)`,
    sample: "terminate called after a throw",
    nearMiss: "terminate called",
  },
  {
    pattern: r`\*\*\* stack smashing`,
    sample: "*** stack smashing detected ***",
    nearMiss: "stack smashing is checked",
  },
  {
    pattern: r`Assertion .{1,200}failed|^Assertion failed`,
    sample: "main: Assertion x failed.",
    nearMiss: "Assertions are on",
  },
  {
    pattern: r`(?:: |\] |\()(?:${SYSTEM_ERRORS.join("|")})(?:$|[):.]| \()`,
    sample: "bash: jq: command not found",
    nearMiss: "No such file or directory is needed",
  },
  {
    pattern: r`\b(?:exit |exited with |exit-)(?:code|status):? ?[1-9]`,
    sample: "got exit code 1",
    nearMiss: "got exit code 0",
  },
  {
    pattern: r`${START}(?:[Uu]nable to|[Cc]annot|[Cc]an't|[Cc]ould not|[Cc]ouldn't) \w`,
    sample: "Unable to reach the printer",
    nearMiss: "3 users cannot log in by design",
  },
  {
    pattern: r`${START}Error (?:while|when|during|occurred|[a-z]+ing\b(?!:? ${SETTING}|$))`,
    sample: "Error opening the spool folder",
    nearMiss: "Error checking is on",
  },
  {
    pattern: r`^Error response from daemon\b`,
    sample: "Error response from daemon: no",
    nearMiss: "Error responses are cached",
  },
  { pattern: r`^Error from server\b`, sample: "Error from server (NotFound)", nearMiss: "Error from servers are kept" },
  {
    pattern: r`^(?:[^\s.]|\.\/|\.(?=(?:ba)?sh:))+: line \d+: (?!warning)`,
    sample: "backup.sh: line 14: SHELF: unset",
    nearMiss: "a.csv: line 14: 3 fields",
  },
  { pattern: r`^(?:\S*sh|\S+\.sh): \d+: `, sample: "sh: 1: x: odd", nearMiss: "shelf: 1: x" },
  {
    pattern: r`: (?:unbound variable|parameter (?:null or )?not set)`,
    sample: "X: unbound variable",
    nearMiss: "X: a variable",
  },
  { pattern: r`: [Bb]ad substitution`, sample: "zsh: bad substitution", nearMiss: "zsh: one substitution" },
  { pattern: r`: bad interpreter`, sample: "/bin/x: bad interpreter", nearMiss: "/bin/x: an interpreter" },
  { pattern: r`: no matches found`, sample: "zsh: no matches found", nearMiss: "zsh: 2 matches found" },
  {
    pattern: r`${START}(?:syntax|parse) error (?:at|near|in) `,
    sample: "syntax error near x",
    nearMiss: "no syntax error in it",
  },

  // Compilers, linters and version control
  {
    pattern: r`^(?:vet: )?\S+\.go:\d+:\d+: (?!warning|note)\S`,
    sample: "./a.go:14:2: undefined",
    nearMiss: "a.go:14: lamp on",
  },
  {
    pattern: r`^\S+:\d+:\d+: [EF](?:\d{3,4}:?|:) `,
    sample: "a.py:1:2: E302 two lines",
    nearMiss: "a.py:1:2: W291 space",
  },
  { pattern: r`SC\d{4} \(error\)`, sample: "^-- SC1073 (error): odd", nearMiss: "^-- SC2086 (info): odd" },
  { pattern: r`^CONFLICT \(`, sample: "CONFLICT (content): in a.txt", nearMiss: "Auto-merging a.txt" },
  {
    pattern: r`^Automatic merge failed`,
    sample: "Automatic merge failed; fix it",
    nearMiss: "Automatic merge went well",
  },
  { pattern: r`^! \[(?:remote )?rejected\]`, sample: "! [rejected] main", nearMiss: "* [new branch] main" },
  { pattern: r`^svn: E\d{6}`, sample: "svn: E155007: no copy", nearMiss: "svn: at revision 7" },
  { pattern: r`^abort: `, sample: "abort: no repository", nearMiss: "abort is a command" },
  { pattern: r`^Hunk #\d+ FAILED`, sample: "Hunk #1 FAILED at 3.", nearMiss: "Hunk #1 succeeded at 3." },
  {
    pattern: r`(?:undefined reference to|multiple definition of) [\x60']`,
    sample: "a.c:(.text+0x5): undefined reference to `f'",
    nearMiss: "no undefined reference to report",
  },

  // Build tools and tests
  {
    pattern: r`(?:make(?:\[\d+\])?|[Mm]akefile:\d+|\.mk:\d+): \*\*\* `,
    sample: "make: *** No rule",
    nearMiss: "make: Nothing",
  },
  { pattern: r`^ninja: build stopped`, sample: "ninja: build stopped: subcommand", nearMiss: "ninja: no work to do." },
  { pattern: r`^CMake Error`, sample: "CMake Error at a.txt:3", nearMiss: "CMake is done" },
  { pattern: r`^dpkg: error processing`, sample: "dpkg: error processing package jq", nearMiss: "dpkg: processing jq" },
  { pattern: r`^Err:\d`, sample: "Err:1 bookworm InRelease", nearMiss: "Hit:1 bookworm InRelease" },
  { pattern: r`^error Command failed`, sample: "error Command failed.", nearMiss: "Command ran." },
  {
    pattern: r`(?:^|--- |\[|\.\.\. |result: |BUILD |\S::\S+ |^> Task \S+ )FAIL(?:ED|URE)?(?:$|[\]:.]| (?! *0\b))`,
    sample: "FAILED tests/test_a.py::test_x - assert 1 == 2",
    nearMiss: "FAILED 0",
  },
  {
    pattern: r`${COUNT}(?:tests? )?(?:failed|failing|failures)(?:$|[,;|.)]| [(|]| in \d)`,
    sample: "=== 2 failed, 5 passed in 0.1s ===",
    nearMiss: "=== 0 failed, 5 passed in 0.1s ===",
  },
  {
    pattern: r`\b(?:Failures|Errors|Failed): +[1-9]`,
    sample: "Tests run: 5, Failures: 1",
    nearMiss: "Tests run: 5, Failures: 0",
  },
  {
    pattern: r`(?:^|Found |with |\()${COUNT}errors?(?:$|[,.)]| generated| in )`,
    sample: "Found 3 errors in 2 files.",
    nearMiss: "0 errors, 0 warnings",
  },
  { pattern: r`^not ok \d+(?!.*# (?:TODO|SKIP))`, sample: "not ok 3 - adds up", nearMiss: "not ok 4 # TODO later" },
  { level: "warn", pattern: r`^CMake Warning`, sample: "CMake Warning at a.txt:3", nearMiss: "CMake Warm" },

  // Labels
  {
    level: "fatal",
    pattern: r`(?:^|[\s(])(?i:fatal|panic|critical): +${SOMETHING}`,
    sample: "panic: runtime error: index out of range",
    nearMiss: "critical: 0",
  },
  {
    pattern: r`(?:^|[\s(])(?i:error)(?:\[\w+\]| [A-Z]+\d+)?: +${SOMETHING}`,
    sample: "error[E0308]: mismatched types",
    nearMiss: "job done, error: none",
  },
  {
    level: "warn",
    pattern: r`(?:^|[\s(])(?:[A-Z]\w+)?(?i:warn(?:ing)?)(?:\[\w+\]| [A-Z]+\d+)?: +${SOMETHING}`,
    sample: "a.py:3: DeprecationWarning: use b",
    nearMiss: "Warning: none",
  },
  {
    level: "warn",
    pattern: r`[\w)] failed(?::| \(\d+:) +${SOMETHING}(?!\d)`,
    sample: "Connection failed: timeout",
    nearMiss: "jobs failed: 0",
  },
];
