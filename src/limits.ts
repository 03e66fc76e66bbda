// The main bounds on input and memory. docs/limits.md lists them all, and what happens past each.

const KIB = 1024;
const MIB = 1024 * KIB;

export const LINE_BYTES = 16 * KIB;
/** A longer line is cut before it is read. A shorter one is cut afterwards, if it is JSON. */
export const RAW_LINE_BYTES = MIB;
export const HISTORY_LINES = 10_000;
export const HISTORY_CHARACTERS = 4 * MIB;
export const KEPT_ERRORS = { count: 1000, lines: 50_000, characters: 4 * MIB };
/** What may wait to be parsed: of one input, and of all together. */
export const QUEUE_BYTES = 4 * MIB;
export const ALL_QUEUES_BYTES = 16 * MIB;
/** How much is parsed at a time. */
export const PIECE_BYTES = 16 * KIB;
export const FILE_TAIL_BYTES = 4 * MIB;
export const FILE_BEHIND_BYTES = 64 * MIB;
export const FILE_SEARCH_BYTES = 64 * MIB;
/** How much is read of several files together, and of more than can be followed. */
export const FILES_BYTES = 16 * MIB;
export const TOO_MANY_FILES_BYTES = 512 * KIB;
export const FOLLOWED_FILES = 256;
export const SEARCHED_FOLDERS = 5000;
export const PATTERN_ALTERNATIVES = 1000;
/** How many lines in syslog's form are remembered, at least, to be known when another file gives them. */
export const REMEMBERED_LINES = 10_000;
/** For so long after lines were lost, the counts end in a plus after a restart too. */
export const REMEMBERED_SKIP_MS = 24 * 60 * 60_000;
export const FOLDER_ENTRIES = 100_000;
export const FILE_MESSAGES = 20;
export const MARQUEE_CELLS = 1024;
export const HEADER_CHARACTERS = 600;
export const PHRASE_CHARACTERS = 400;
export const LONGEST_HOLD_MS = 15_000;
export const WAITING_ERRORS = 10;
/** How many errors may be open as problems, and for how long without `--hold`. */
export const OPEN_ERRORS = 100;
export const OPEN_ERROR_MS = 60 * 60_000;
/** How long an error keeps a later one from being the cause of a command's failure. */
export const CAUSE_MS = 60 * 60_000;
export const JOBS = 100;
/** Of a job's cause, and of each text of a status. */
export const PROBLEM_CHARACTERS = 500;
export const COUNTED_REPEATS = 999;
export const PATTERN_MS = 2000;

export const SCRIPT_LINE_CHARACTERS = 64 * KIB;
export const SCRIPT_NESTING = 32;
/** Of a `repeat` or a `frame`. */
export const BLOCK_CHARACTERS = 4 * MIB;
export const SCRIPT_GLYPHS = 1024;
export const SCRIPT_FIELDS = 256;
export const SKIPPED_MESSAGES = 100;
export const SHORTEST_TICKER_STEP_MS = 20;
/** A module's waits, scrolls and slides that are yet to show. */
export const WAITING_DELAYS = 4096;
export const READS_KEPT = 64 * KIB;
export const IMAGE_HEADER_BYTES = 4 * KIB;
export const IMAGE_BYTES = 32 * MIB;
export const IMAGE_PIXELS = 4096 * 4096;

export const PAGES = 100;
/** How long a turn may be drawn out for scrolling text. */
export const LONGEST_PASS_MS = 60_000;
export const SHORTEST_TURN_MS = 20;
/** How long an alert takes to be read, unless it scrolls for longer. */
export const ALERT_MS = 10_000;
export const WAITING_ALERTS = 100;

export const STATE_BYTES = 128 * MIB;
/** The least time between two writes of a state file, which may be on an SD card. */
export const STATE_INTERVAL_MS = 30_000;
/** The same, where a page has merely been redrawn, as a clock is every minute. */
export const REDRAWN_STATE_INTERVAL_MS = 15 * 60_000;
/** Ceilings of `--dim --for` that wait for a later one to end. */
export const TIMED_DIMS = 100;

export const PICTURE_WIDTHS = { least: 64, most: 4096 };
/** What one call of a `Player` may give. */
export const PLAYER_STEPS = 100_000;
export const PLAYER_CYCLES = 10_000_000;
export const ANIMATION_MS = 10 * 60_000;
export const ANIMATION_CHANGES = 6000;

export const PROTOCOL_LINE_BYTES = 16 * KIB;
/** A batch of the history for a viewer, and the longest line of the protocol that can carry one. */
export const HISTORY_BATCH_CHARACTERS = 64 * KIB;
export const CONSOLE_LINE_BYTES = 512 * KIB;
export const DIFFERENT_MESSAGES = 200;
export const CHATTER_BYTES = 64 * KIB;
export const SHARE_CONNECTIONS = 256;
export const NAME_CHARACTERS = 32;

/** How long a port or an output may take nothing before the rest goes on without it. */
export const STALL_MS = 3000;
/** From being told to end, until what is still waited for is left behind. */
export const SHUTDOWN_MS = 3000;
/** What is kept for an output that has stalled. */
export const UNWRITTEN_CHARACTERS = 4 * MIB;

/** So many lines of a failed command's output are left above the panel. */
export const EXCERPT_LINES = 20;

/** Of each automaton; ordinary prose needs a third. A text that needs more has all patterns tried. */
export const AUTOMATON_STATES = 16_384;
