// Shows what the named files, folders and patterns hold, and follows them.
import { OutputError } from "../../host/system_errors.ts";
import { FileSet } from "../../host/files/file_set.ts";
import type { FileWatch } from "../../host/files/file_watch.ts";
import { cannotRead, ownFileTest } from "../../host/files/files.ts";
import { labeller } from "../../host/files/labels.ts";
import { isExclusion, type ListedFile, Listing } from "../../host/files/listing.ts";
import type { OpenFile } from "../../host/files/open_file.ts";
import { readPipe } from "../../host/files/pipe.ts";
import { hasRotatedEnding } from "../../host/files/rotation.ts";
import { shareLimits } from "../../host/files/recent.ts";
import { FILES_BYTES, FOLLOWED_FILES, TOO_MANY_FILES_BYTES } from "../../limits.ts";
import { FileReports, isMissing } from "./file_reports.ts";
import type { InputOptions } from "../../host/files/input_options.ts";

/** After a look through a large folder, vfd rests so many times as long as that took. */
const REST_FACTOR = 4;
const BRIEF_SCAN_MS = 5;
/** Some file systems keep times no more exactly. */
const MTIME_SLACK_MS = 2000;

export class LogFiles {
  #names: string[];
  #listing!: Listing;
  #labelOf!: (path: string) => string | undefined;
  readonly #isOwn: ReturnType<typeof ownFileTest>;
  readonly #set: FileSet;
  #watch?: FileWatch;
  readonly #reports: FileReports;
  readonly #streams = new Map<string, Promise<void>>();

  constructor(private readonly options: InputOptions) {
    this.#names = options.paths.filter((path) => path !== "-");
    this.#isOwn = ownFileTest(options.outputPaths ?? []);
    this.#reports = new FileReports(options);
    this.#list();
    this.#set = new FileSet({
      ...options,
      labelOf: (path) => this.#labelOf(path),
      onProblem: (problem) => this.#reports.problem(problem),
      onTruncated: () => this.#watch?.askForScan(),
      onUnfinished: (path) => this.#watch?.noteWritten(path),
    });
  }

  get stdinLabel(): string | undefined {
    return this.#labelOf("-");
  }

  /** Reads what the files hold already. Throws if there is nothing to read, and nothing to wait for. */
  async readBacklogs(): Promise<void> {
    const { paths, follows, waits, start, tee } = this.options;
    const listed = [...this.#listing.files.values()];
    const readsEvery = !follows && (start === "beginning" || start.searchBytes === Infinity);
    // What is passed on keeps the order of the names.
    const waiting = tee && readsEvery ? listed.toReversed() : listed.toSorted((a, b) => b.changedAt - a.changedAt);
    let files = this.#openSome(waiting, readsEvery);
    const { streams, problems } = this.#listing;
    for (const folder of this.#names) this.#reports.subfolders(folder, this.#names, this.#listing);
    this.#reports.opened(this.#listing, { hasInput: files.length + streams.length > 0 || paths.includes("-") });
    // As with tail, only -F waits for a name.
    const dropped = waits ? [] : problems.filter(isMissing).map(({ path }) => path);
    this.#names = this.#names.filter((name) => !dropped.includes(name));
    const leftOut = readsEvery ? [] : waiting.splice(0);
    this.#passOver(leftOut);
    if (follows) files.unshift(...this.#openRotated());
    while (files.length > 0) {
      // Where files are left out, the counts cannot be exact however much is read.
      await this.#read(files, leftOut.length > 0 ? TOO_MANY_FILES_BYTES : FILES_BYTES);
      for (const file of follows ? [] : files) this.#set.close(file);
      files = this.#openSome(waiting, readsEvery);
    }
  }

  /** Resolves when the streams have ended, and the signal has aborted if files are followed. */
  async readOn(signal: AbortSignal): Promise<void> {
    const hasFiles = this.#names.some((name) => !this.#listing.streams.includes(name) && !isExclusion(name));
    await Promise.all([...this.#readStreams(), this.options.follows && hasFiles && this.#follow(signal)]);
    await Promise.all(this.#streams.values());
  }

  get #inputs(): string[] {
    const { files, streams, problems } = this.#listing;
    const stdin = this.options.paths.filter((path) => path === "-");
    const named = problems.filter(({ isNamed }) => isNamed);
    return [...stdin, ...streams, ...[...files.values(), ...named].map(({ path }) => path)];
  }

  #list(): void {
    this.#listing = new Listing(this.#names, this.#isOwn);
    this.#labelOf = labeller(this.#inputs);
  }

  /** Takes files off one end of a list until no more may be open, and gives them in the order of their names. */
  #openSome(waiting: ListedFile[], fromEnd: boolean): OpenFile[] {
    const opened = new Map<string, OpenFile | undefined>();
    while (waiting.length > 0 && !this.#set.isFull) {
      const listed = fromEnd ? waiting.pop()! : waiting.shift()!;
      opened.set(listed.id, this.#set.open(listed, listed.size));
    }
    return [...this.#listing.files.keys()].flatMap((id) => opened.get(id) ?? []);
  }

  /** Those that were written to after the state was saved may have errors that it lacks. */
  #openRotated(): OpenFile[] {
    const since = this.options.log.store.restoredUpTo ?? Infinity;
    const rotated = [...this.#listing.findRotated().values()];
    for (const listed of rotated) this.#set.passOver(listed);
    const recent = rotated.filter(({ path, changedAt }) =>
      changedAt >= since - MTIME_SLACK_MS && hasRotatedEnding(path)
    );
    return recent.sort((a, b) => a.changedAt - b.changedAt).flatMap((listed) => this.#set.openRotated(listed) ?? []);
  }

  #passOver(files: readonly ListedFile[]): void {
    for (const listed of files) this.#set.passOver(listed);
    if (files.length > 0) this.#reports.overLimit(this.#listing);
    if (files.some(({ size }) => size > 0)) this.options.log.store.noteSkip();
  }

  async #read(files: readonly OpenFile[], tailBytes: number): Promise<void> {
    const { log, start, tee } = this.options;
    const isMerged = files.length > 1 && !tee;
    const sizes = files.map(({ listed }) => listed.size);
    const limits = start === "beginning" ? undefined : shareLimits(sizes, { ...start, tailBytes });
    const backlogs = [];
    for (const file of files) {
      if (limits && !await this.#set.guard(file, () => file.skipToRecent(limits).then(() => true))) continue;
      const { input, readMore } = file.backlog({ isMerged });
      backlogs.push({ input, readMore: async () => await this.#set.guard(file, readMore) ?? false });
    }
    if (isMerged) return log.merge(backlogs);
    for (const { readMore } of backlogs) {
      while (await readMore());
      // The next file's lines must come after these.
      await log.stored();
    }
  }

  /** Those that have not been begun yet. */
  #readStreams(): Promise<void>[] {
    const { paths } = this.options;
    return this.#listing.streams.filter((path) => !this.#streams.has(path)).map((path) => {
      const reading = readPipe(path, this.options, this.#labelOf(path))
        .catch((error) => {
          if (error instanceof OutputError || paths.length === 1) throw error;
          this.#reports.failure(cannotRead(path, error));
        });
      this.#streams.set(path, reading);
      return reading;
    });
  }

  async #follow(signal: AbortSignal): Promise<void> {
    const watch = this.#watch = new (await import("../../host/files/file_watch.ts")).FileWatch(
      this.options.clock,
      signal,
    );
    await this.#scan(watch);
    while (!signal.aborted) {
      const changes = await watch.changed(this.#set.hasRetired);
      if (changes.needsScan) await this.#scan(watch);
      else if (await this.#set.readWritten(changes.written)) watch.askForScan();
    }
  }

  async #scan(watch: FileWatch): Promise<void> {
    const before = this.#listing;
    const startedAt = this.options.clock.now();
    this.#list();
    const rotated = this.#listing.findRotated();
    const scanMs = this.options.clock.now() - startedAt;
    const { files, problems, folders } = this.#listing;
    this.#reports.changes(before, this.#listing);
    const awaited = new Set(problems.map(({ path }) => path));
    await this.#set.update({ files, rotated, awaited, since: before.listedAt - MTIME_SLACK_MS });
    this.#readStreams();
    watch.watch(folders, this.#set.openPaths);
    if (files.size > FOLLOWED_FILES && this.#set.isFull) this.#reports.overLimit(this.#listing);
    if (scanMs > BRIEF_SCAN_MS) watch.rest(REST_FACTOR * scanMs);
  }
}
