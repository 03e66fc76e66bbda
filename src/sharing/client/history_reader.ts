// A far history as one stream: in order, filtered, and with no line twice, through lost links and restarts.
import { HISTORY_LINES } from "../../limits.ts";
import type { Filter } from "../../logs/filter.ts";
import { gapBefore } from "../../logs/store/history.ts";
import { type Line, startsRecord } from "../../logs/store/line.ts";
import type { Level } from "../../logs/records/levels.ts";
import { ReplayFilter } from "../../logs/store/replay_filter.ts";
import { RemoteLog } from "./remote_log.ts";

/** How many lines the patterns are timed on at once. */
const TIMED_LINES = 200;

interface ReaderOptions {
  readonly filter: Filter;
  readonly level?: Level;
  /** The date of the earliest lines that are wanted. */
  readonly since?: number;
  /** How many of the lines that are there at the start are wanted. */
  readonly last?: number;
  readonly follows?: boolean;
  date(): number;
  onGap(lines: number): void;
}

interface OpenRecord {
  state: "unwanted" | "wanted" | "excluded";
  /** Its lines that have not been given out, since a later one may yet match. */
  waiting: Line[];
}

export class HistoryReader {
  readonly remote: RemoteLog;
  /** The last line that has been given out or passed over. Nothing before the first call. */
  #readThrough?: number;
  /** The last record of each file. */
  readonly #lastRecords = new Map<string | undefined, OpenRecord>();
  readonly #replayFilter = new ReplayFilter();
  /** Set from a restart until the first line that is really new. */
  #mayReplay = false;

  constructor(private readonly options: ReaderOptions) {
    const { follows, level, date } = options;
    // One that follows needs every line, to tell gaps and repeats.
    const wanted = follows ? undefined : level;
    this.remote = new RemoteLog({ wants: "listing", level: wanted, date, onRestart: () => this.#noteRestart() });
  }

  /** Whether the lines that were there at the start have been fetched, or enough of the last ones. */
  get hasAnswer(): boolean {
    const { last, follows } = this.options;
    const { summary, knownThrough, completeAfter, history } = this.remote;
    if (!summary) return false;
    if (knownThrough === 0) return (summary.log?.counts.passed ?? 0) === 0;
    if (completeAfter === 0) return true;
    if (last === undefined || follows) return false;
    return this.#passing(history.lines, new Map()).length > last;
  }

  /** The lines that are ready. With `isOver`, those that are still missing are no longer waited for. */
  next(isOver = false): Line[] {
    const { last = Infinity, onGap } = this.options;
    const { history, completeAfter, knownThrough } = this.remote;
    const from = this.#readThrough;
    if (!isOver && (from === undefined ? !this.hasAnswer : completeAfter > 0)) return [];
    this.#readThrough = knownThrough;
    if (from === undefined) {
      const passing = this.#passing(history.lines);
      return passing.slice(Math.max(0, passing.length - last));
    }
    const fresh = history.lines.slice(history.lines.findLastIndex(({ sequence }) => sequence <= from) + 1);
    const missed = fresh.map((line, index) => line.isOld ? 0 : gapBefore(line, fresh[index - 1]?.sequence ?? from));
    if (missed.some(Boolean)) onGap(missed.reduce((sum, count) => sum + count));
    return this.#passing(fresh.filter((line) => !this.#takeSeen(line)));
  }

  /** A record passes whole if any of its lines matches. */
  #passing(lines: readonly Line[], lastRecords = this.#lastRecords): Line[] {
    const { filter, since = 0 } = this.options;
    const records = new Set<OpenRecord>();
    for (let start = 0; start < lines.length; start += TIMED_LINES) {
      const some = lines.slice(start, start + TIMED_LINES);
      const verdicts = filter.judgeAll(some.map(({ text }) => text));
      if (!verdicts) return [];
      some.forEach((line, index) => {
        const { isWanted, isExcluded } = verdicts[index];
        const record: OpenRecord = (!startsRecord(line) && lastRecords.get(line.label)) ||
          { state: line.time < since ? "excluded" : "unwanted", waiting: [] };
        if (isExcluded && line.kind !== "frame") record.state = "excluded";
        if (isWanted && record.state === "unwanted") record.state = "wanted";
        if (filter.passesLevel(line.level) && record.waiting.length < HISTORY_LINES) record.waiting.push(line);
        lastRecords.set(line.label, record);
        records.add(record);
      });
    }
    const passing = [...records].flatMap(({ state, waiting }) => state === "wanted" ? waiting.splice(0) : []);
    return passing.sort((a, b) => a.sequence - b.sequence);
  }

  #noteRestart(): void {
    const through = this.#readThrough;
    if (through === undefined) return;
    this.#replayFilter.noteSeen(
      this.remote.history.lines.filter(({ sequence }) => sequence <= through),
      2 * HISTORY_LINES,
    );
    this.#mayReplay = true;
    this.#readThrough = 0;
  }

  /** A display that starts again has its state's errors or else its files' lines, and then what a command replays. */
  #takeSeen(line: Line): boolean {
    const restoredLines = this.remote.summary?.log?.restoredLines;
    const isOld = restoredLines === undefined ? line.isOld : line.sequence <= restoredLines;
    const isSeen = (isOld || this.#mayReplay) && this.#replayFilter.take(line, { isOld });
    if (!isSeen && !isOld) this.#mayReplay = false;
    return isSeen;
  }
}
