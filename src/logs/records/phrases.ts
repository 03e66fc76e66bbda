// The fixed phrases in which kernels, init systems, runtimes and build tools report a failure.
import { PHRASE_CHARACTERS } from "../../limits.ts";
import { type Level, LEVEL_NAME, levelNamed, SOMETHING } from "./levels.ts";

const r = String.raw;

/** The level; a regular expression; a line that must match it; and a near miss that must not. */
export type Phrase = readonly [Level, string, string, string];

/** The start of the message, or of what follows a program's name. */
const START = r`(?:^|: |\] )`;
const COUNT = r`(?<![\w.])[1-9]\d* `;
/** After `Error handling` and its like, these show it to be a noun. */
const SETTING = r`(?:is|was|has|now|(?:en|dis)abled|on$|off|set|started|initiali[sz]ed|ready|codes?|level|mode)\b`;

// deno-fmt-ignore
export const PHRASES: readonly Phrase[] = [
  // Kernels
  ["fatal", r`Kernel panic - `, "Kernel panic - not syncing: no init found", "Kernel panic notifier registered"],
  ["error", r`${START}(?:Memory cgroup |Cannot allocate memory: )?[Oo]ut of memory(?:[:.,(]| \(|$)`, "Out of memory: Killed process 42 (java)", "never ran out of memory"],
  ["error", r`(?:invoked oom-killer|\boom-kill:)`, "java invoked oom-killer: order=0", "OOM killer enabled."],
  ["error", r`${START}(?:kernel BUG at |BUG: |Oops: |Call Trace:|general protection fault)`, "watchdog: BUG: soft lockup - CPU#0 stuck", "see BUG: 12 for more"],
  ["error", r`\bsegfault at [\da-f]`, "a.out[12]: segfault at 0 ip 55", "fix a segfault at start"],
  ["error", r`(?:I/O|-fs|Input/output|medium|Hardware) (?:error|Error)(?:[,:\]]| on | \(|$)`, "I/O error, dev sda, sector 8", "I/O error handler ready"],
  ["error", r`blocked for more than \d+ seconds`, "task sync:9 blocked for more than 120 seconds.", "blocked for more than a day"],
  ["error", r`Remounting filesystem read-only`, "EXT4-fs (sda1): Remounting filesystem read-only", "Remounting filesystem read-write"],
  ["warn", r`temperature above threshold`, "CPU0: Core temperature above threshold", "Core temperature/speed normal"],

  // Disks, arrays and file systems
  ["error", r`Disk failure on |kicking non-fresh |not enough operational |read error not correctable|unrecoverable I/O|active with (?<working>\d+) out of (?!\k<working> )\d`, "md/raid1:md0: active with 1 out of 2 mirrors", "md/raid1:md0: active with 2 out of 2 mirrors"],
  ["error", r`(?:Fail|FailSpare|DegradedArray|DeviceDisappeared) event detected`, "DegradedArray event detected on md device /dev/md0", "SpareActive event detected on md device /dev/md0"],
  ["error", r`: (?:exception Emask|failed command: |COMRESET failed|controller is down|Device not ready; |Removing after probe failure)|\bata\d+\.\d+: disabled?\b`, "ata3.00: failed command: READ FPDMA QUEUED", "ata3: SATA link down (SStatus 0 SControl 300)"],
  ["error", r`Unrecovered read error|Sense Key : (?:Medium|Hardware) Error|FAILED Result: hostbyte|rejecting I/O to offline|Device offlined`, "sd 0:0:0:0: [sda] tag#0 Add. Sense: Unrecovered read error", "sd 0:0:0:0: [sda] Attached SCSI disk"],
  ["error", r`, [1-9]\d* (?:Currently unreadable|Offline uncorrectable) |FAILED SMART|Failed SMART|SMART Failure: |error count increased|new Self-Test Log error|Critical Warning \(|reached critical limit`, "Device: /dev/sda [SAT], 8 Offline uncorrectable sectors", "Device: /dev/sda [SAT], SMART Prefailure Attribute: 1 Raw_Read_Error_Rate changed from 82 to 83"],
  ["error", r`BTRFS:? (?:error|critical) |BTRFS .*(?:csum failed|checksum (?:error|verify failed)| is missing|lost page write|forced readonly)`, "BTRFS warning (device sda): csum failed root 5 ino 257", "BTRFS info (device sda): scrub: finished on devid 1 with status: 0"],
  ["error", r`XFS \(\S+\): .*(?:[Cc]orruption|[Ss]hut(?:ting)? down)|Aborting journal on `, "XFS (sda1): Metadata corruption detected at xfs_buf", "XFS (sda1): Ending clean mount"],
  ["error", r`\bclass=(?:checksum|io|data|deadman|\w+_failure|vdev\.\w+) |(?:vdev_state=|^state: )(?:DEGRADED|FAULTED|UNAVAIL|REMOVED|SUSPENDED)|uncorrectable I/O failure|zio pool=.* error=[1-9]|Permanent errors have been`, "eid=9 class=statechange pool='tank' vdev=sda1 vdev_state=FAULTED", "eid=9 class=statechange pool='tank' vdev=sda1 vdev_state=ONLINE"],
  ["warn", r`SparesMissing event detected|Error Log entries increased|Celsius reached limit`, "Device: /dev/nvme0, number of Error Log entries increased from 1 to 2", "Device: /dev/sda, initial Temperature is 31 Celsius"],

  // Power
  ["error", r`Under-?voltage detected`, "Under-voltage detected! (0x00050005)", "Voltage normalised"],
  ["error", r`${START}(?:(?:Utility )?[Pp]ower [Ff]ail(?:ure|ed)(?:[.!,]|$)|Running on UPS batteries|Battery (?:power exhausted|failure|disconnected|charge below low)|Reached .* limit on batteries)`, "Running on UPS batteries.", "Mains returned. No longer on UPS batteries."],
  ["error", r`UPS (?:\S+ )?(?:on battery$|battery (?:is low|must be|needs to be)|is unavailable|forced shutdown)|Communications with UPS (?:\S+ )?lost|automatic power-fail shutdown`, "UPS eaton@localhost on battery", "UPS eaton@localhost on line power"],

  // Init systems, logins and clusters
  ["error", r`${START}(?:Failed to |failed to |Dependency failed for |Timed out waiting for )\w`, "Failed to start web.service - A web server.", "0 jobs failed to start"],
  ["error", r`Failed with result '|entered failed state|Failed at step [A-Z]`, "web.service: Failed with result 'exit-code'.", "web.service: Deactivated successfully."],
  ["error", r`process exited, code=(?:dumped|killed,? status=(?!15|2/)|exited,? status=[1-9])`, "web.service: Main process exited, code=exited, status=1/FAILURE", "Main process exited, code=exited, status=0/SUCCESS"],
  ["error", r`Start request repeated too quickly`, "web.service: Start request repeated too quickly.", "Start request repeated"],
  ["error", r`(?:^| )(?:CrashLoopBackOff|ImagePullBackOff|OOMKilled|Back-off restarting)\b(?!"?[:=] ?false)`, "web-0 0/1 CrashLoopBackOff 5", "OOMKilled: false"],
  ["warn", r`^(?:Failed password for |Invalid user )|: authentication failure;`, "Failed password for root from 192.0.2.1", "Accepted password for root"],

  // Runtimes and shells
  ["error", r`(?:^|[\s.:(\\])[A-Z][\w$]*(?:Error|Exception)(?:(?: \[\w+\])?: ${SOMETHING}|:$|\)$|(?<=^\S+)$)|^(?:Error|Exception)(?: \[\w+\])?: ${SOMETHING}`, "OSError: disk full", "LastError: 0"],
  ["error", r`^Traceback \(most recent call last\)|^Exception in thread |^Caused by: `, "Traceback (most recent call last):", "Traceback support is on"],
  ["error", r`${START}(?:Unhandled |Uncaught )(?:\(in promise\)|[\w\\]*(?:[Ee]xception|[Ee]rror|[Rr]ejection)\b)(?! handler)`, "Unhandled exception. System.Exception: no", "Uncaught exception handler set"],
  ["error", r`thread '[^']*'(?: \(\d+\))? (?:panicked at|has overflowed)`, "thread 'main' panicked at src/main.rs:2:5:", "nobody panicked at all"],
  ["error", r`${START}(?:line \d+: +\d+ )?(?:Segmentation fault|Bus error|Illegal instruction|Floating point exception|Aborted|Killed)(?::? \d+)?(?:$|  | \(core)`, "Segmentation fault", "Killed 3 idle workers"],
  ["error", r`\(core dumped\)|\) .*dumped core|^terminate called (?:after|without)|\*\*\* stack smashing`, "Process 12 (a.out) of user 0 dumped core.", "no core dumped"],
  ["error", r`Assertion .{1,200}failed|^Assertion failed`, "a.out: a.c:3: main: Assertion `x' failed.", "Assertion checks are on"],
  ["error", r`(?:: |\] |\()(?:command not found|not found|No such file or directory|No space left on device|Permission denied|Connection refused|Address already in use|Read-only file system|Too many open files)(?:$|[):.]| \()`, "bash: jq: command not found", "No such file or directory is needed"],
  ["error", r`\b(?:exit |exited with |exit-)(?:code|status):? ?[1-9]`, "Process completed with exit code 1.", "web-1 exited with code 0"],
  ["error", r`${START}(?:[Uu]nable to|[Cc]annot|[Cc]an't|[Cc]ould not|[Cc]ouldn't) \w`, "Unable to reach the printer", "3 users cannot log in by design"],
  ["error", r`${START}Error (?:while|when|during|occurred|[a-z]+ing\b(?!:? ${SETTING}|$))`, "Error opening the spool folder", "Error checking is on"],
  ["error", r`^(?:Error response from daemon|Error from server)\b`, "Error response from daemon: no such image", "Error responses are cached"],

  // Build tools and tests
  ["error", r`^(?:[^\s.]|\.\/|\.(?=(?:ba)?sh:))+: line \d+: (?!warning)|^(?:\S*sh|\S+\.sh): \d+: |: (?:unbound variable|parameter (?:null or )?not set|[Bb]ad substitution|bad interpreter|no matches found)|${START}(?:syntax|parse) error (?:at|near|in) `, "backup.sh: line 14: SHELF: unbound variable", "a.csv: line 14: 3 fields"],
  ["error", r`^(?:vet: )?\S+\.go:\d+:\d+: (?!warning|note)\S|^\S+:\d+:\d+: [EF](?:\d{3,4}:?|:) |SC\d{4} \(error\)`, "./shed.go:14:2: undefined: lamp", "shed.go:14: lamp is on"],
  ["error", r`^CONFLICT \(|^Automatic merge failed|^! \[(?:remote )?rejected\]|^svn: E\d{6}|^abort: |^Hunk #\d+ FAILED`, "CONFLICT (content): Merge conflict in a.txt", "Auto-merging a.txt"],
  ["error", r`(?:make(?:\[\d+\])?|[Mm]akefile:\d+|\.mk:\d+): \*\*\* `, "make: *** No rule to make target 'x'.  Stop.", "make: Nothing to be done for 'all'."],
  ["error", r`(?:^|--- |\[|\.\.\. |result: |BUILD |\S::\S+ |^> Task \S+ )FAIL(?:ED|URE)?(?:$|[\]:.]| (?! *0\b))`, "FAILED tests/test_a.py::test_x - assert 1 == 2", "FAILED 0"],
  ["error", r`${COUNT}(?:tests? )?(?:failed|failing|failures)(?:$|[,;|.)]| [(|]| in \d)|\b(?:Failures|Errors|Failed): +[1-9]`, "=== 2 failed, 5 passed in 0.1s ===", "Tests run: 5, Failures: 0, Errors: 0"],
  ["error", r`(?:^|Found |with |\()${COUNT}errors?(?:$|[,.)]| generated| in )`, "Found 3 errors in 2 files.", "0 errors, 0 warnings"],
  ["error", r`^not ok \d+(?!.*# (?:TODO|SKIP))`, "not ok 3 - adds up", "not ok 4 # TODO later"],
  ["error", r`(?:undefined reference to|multiple definition of) [${"`"}']|^ninja: build stopped|^CMake Error|^dpkg: error processing|^Err:\d|^error Command failed`, "a.c:(.text+0x5): undefined reference to `f'", "no undefined reference to report"],

  // Labels
  ["fatal", r`(?:^|[\s(])(?i:fatal|panic|critical): +${SOMETHING}`, "panic: runtime error: index out of range", "critical: 0"],
  ["error", r`(?:^|[\s(])(?i:error)(?:\[\w+\]| [A-Z]+\d+)?: +${SOMETHING}`, "error[E0308]: mismatched types", "job done, error: none"],
  ["warn", r`(?:^|[\s(])(?:[A-Z]\w+)?(?i:warn(?:ing)?)(?:\[\w+\]| [A-Z]+\d+)?: +${SOMETHING}|^CMake Warning`, "a.py:3: DeprecationWarning: use b", "Warning: none"],
  ["warn", r`[\w)] failed(?::| \(\d+:) +${SOMETHING}(?!\d)`, "Connection failed: timeout", "jobs failed: 0"],
];

/** The worst first. */
const BY_LEVEL = (["fatal", "error", "warn"] as const).map((level) => ({
  level,
  pattern: new RegExp(PHRASES.filter(([own]) => own === level).map(([, pattern]) => pattern).join("|")),
}));

/** A level that is written out, in a header that was not recognised as one: in brackets, as a value, or after ids. */
const STRAY_LEVEL = new RegExp(
  r`[[<](?i:(${LEVEL_NAME})) *[\]>]|\b(?:level|lvl|severity)=(?i:(${LEVEL_NAME}))\b|` +
    r`^(?:(?![A-Z]?[a-z]+:? |\W |\d{1,3} )\S+ +){0,12}(${LEVEL_NAME.toUpperCase()})(?= |$)`,
);

/** What a user typed or quoted reports nothing, and nor does a compiler's excerpt of the code. */
const QUOTATION =
  /(?:\b(?:COMMAND=|CMD \()|^\d+ +[-+~|] [ |/]).*|(?<=\s)(?:"[^"]*"|'[^']* [^']*')(?=\s|$)(?<!(?:thread|[:=]) \S.*)/g;

/** The level of a message that states none. */
export function levelInText(message: string): Level | undefined {
  const start = message.slice(0, PHRASE_CHARACTERS);
  const text = /["'=(|]|^\d/.test(start) ? start.replace(QUOTATION, '"_"') : start;
  const [, ...names] = /[A-Z]{3}|[[<=]/.test(text) && STRAY_LEVEL.exec(text) || [];
  const name = names.find(Boolean);
  if (name) return levelNamed(name);
  return BY_LEVEL.find(({ pattern }) => pattern.test(text))?.level;
}
