// Shows what the named files, folders and patterns hold, and follows them.
import { sleep } from "../../host/real_clock.ts";
import { attempt, OutputError } from "../../host/system_errors.ts";
import { type KnownFile, START } from "./file_plan.ts";
import { FileSet } from "./file_set.ts";
import type { FileWatch } from "../../host/files/file_watch.ts";
import { cannotRead, ownFileTest } from "../../host/files/files.ts";
import { labeller } from "./labels.ts";
import { isExclusion, Listing } from "../../host/files/listing.ts";
import { readPipe } from "../../host/files/pipe.ts";
import type { LogFile } from "./log_file.ts";
import { shareLimits } from "./recent.ts";
import { FILES_BYTES, FOLLOWED_FILES, TOO_MANY_FILES_BYTES } from "../../limits.ts";
import { FileReports, isMissing } from "./file_reports.ts";
import { deliver, type InputOptions, sourceFor } from "./input_options.ts";

/** After a look through a large folder, vfd rests so many times as long as that took. */
const REST_FACTOR = 4;
const BRIEF_SCAN_MS = 5;
/** Less is read in a few hundredths of a second. */
const PREVIEWED_BYTES = 128 * 1024;

interface Opened {
  readonly entry: KnownFile;
  readonly reader: LogFile;
}

export class LogFiles {
  #names: string[];
  #listing!: Listing;
  #labelOf!: (path: string) => string | undefined;
  readonly #isOwn: ReturnType<typeof ownFileTest>;
  readonly #set: FileSet;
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
      onRefusal: (failure) => this.#reports.problem(failure),
    });
  }

  get stdinLabel(): string | undefined {
    return this.#labelOf("-");
  }

  /** Reads what the files hold already. Throws if there is nothing to read, and nothing to wait for. */
  async readBacklogs(): Promise<void> {
    const { paths, follows, waits, start } = this.options;
    const { files, streams, problems } = this.#listing;
    const readsEvery = !follows && (start === "beginning" || start.searchBytes === Infinity);
    const savedPaths = this.#set.logPaths;
    if (this.options.log.savedFiles) this.#listing.awaitRotatedAway();
    const copies = follows || savedPaths.length > 0 ? this.#listing.findRotated(savedPaths) : [];
    await this.#set.update(this.#listing, copies, readsEvery ? Infinity : FOLLOWED_FILES);
    // Earlier texts come first, and the logs in the order of their names.
    const orderOfName = new Map(files.keys().map((id, index) => [id, index]));
    const waiting = this.#set.behind.sort((a, b) =>
      (orderOfName.get(a.file.id) ?? -1) - (orderOfName.get(b.file.id) ?? -1)
    );
    let batch = await this.#openSome(waiting);
    for (const folder of this.#names) this.#reports.subfolders(folder, this.#names, this.#listing);
    const isAwaited = (name: string) => waits || (follows && savedPaths.includes(name));
    const hasInput = batch.length + streams.length + savedPaths.length > 0 || paths.includes("-");
    this.#reports.opened(this.#listing, { hasInput, isAwaited });
    // As with tail, only -F waits for a name.
    const dropped = problems.filter(isMissing).map(({ path }) => path).filter((name) => !isAwaited(name));
    this.#names = this.#names.filter((name) => !dropped.includes(name));
    const leavesOut = !readsEvery && files.size > FOLLOWED_FILES;
    if (leavesOut) this.#reports.overLimit(this.#listing);
    await this.#preview(batch);
    for (; batch.length > 0; batch = await this.#openSome(waiting)) {
      // Where files are left out, the counts cannot be exact however much is read.
      await this.#read(batch, leavesOut && savedPaths.length === 0 ? TOO_MANY_FILES_BYTES : FILES_BYTES);
      if (this.options.signal.aborted) return;
      for (const { entry } of batch) this.#set.keepPlace(entry.file.id);
      this.#set.closeSurplus();
      this.#notePlaces();
    }
    this.#notePlaces();
    await this.options.log.view.preview();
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
    this.#listing = new Listing(this.#names, { isOwn: this.#isOwn });
    this.#labelOf = labeller(this.#inputs);
  }

  #notePlaces(): void {
    const { log } = this.options;
    log.saveFiles = () => this.#set.save();
    log.store.notePlaces();
  }

  /** Where reading will take a while, the last lines are shown first. */
  async #preview(files: readonly Opened[]): Promise<void> {
    const { log: { view }, isWatched, start } = this.options;
    const bytes = files.reduce((sum, { entry, reader }) => sum + reader.file.size - entry.place.offset, 0);
    if (!isWatched || start === "beginning" || bytes < PREVIEWED_BYTES) return;
    const newest = files.toSorted((a, b) => a.entry.file.changedAt - b.entry.file.changedAt).slice(-view.layout.height);
    const lines = newest.flatMap(({ reader }) => attempt(() => reader.lastLines()) ?? []);
    await view.preview(newest.length > 1 ? lines.sort((a, b) => a.time - b.time) : lines);
    // The screen is drawn before the reading goes on.
    await sleep(1);
  }

  /** Takes files off the start of a list, until no more may be open. */
  async #openSome(waiting: KnownFile[]): Promise<Opened[]> {
    const opened: Opened[] = [];
    while (waiting.length > 0 && opened.length < FOLLOWED_FILES) {
      const entry = waiting.shift()!;
      const reader = await this.#set.open(entry);
      if (reader) opened.push({ entry, reader });
    }
    return opened;
  }

  async #read(files: readonly Opened[], tailBytes: number): Promise<void> {
    const { log, start, tee } = this.options;
    const isMerged = files.length > 1 && !tee;
    const isWhole = ({ entry: { place, role } }: Opened) => place === START && role === "log";
    const sizes = files.filter(isWhole).map(({ reader }) => reader.file.size);
    const limits = start === "beginning" ? undefined : shareLimits(sizes, { ...start, tailBytes });
    const backlogs = [];
    for (const opened of files) {
      const { entry, reader } = opened;
      const backlog = await this.#set.guard(
        entry,
        () => reader.backlog({ isMerged, limits: isWhole(opened) ? limits : undefined }),
      );
      if (backlog) {
        backlogs.push({
          ...backlog,
          readMore: async () => await this.#set.guard(entry, backlog.readMore) ?? false,
        });
      }
    }
    if (isMerged) return log.merge(backlogs);
    for (const { readMore } of backlogs) {
      while (await readMore());
      // The next file's lines must come after these.
      await log.stored();
    }
  }

  async #readStream(path: string): Promise<void> {
    const { options } = this;
    const label = this.#labelOf(path);
    const input = options.log.open(sourceFor(options, path), { label: () => label, mayReplay: true });
    for await (const chunk of readPipe(path, options.follows)) {
      if (chunk !== "end") await deliver(options, input, chunk);
      else if (options.signal.aborted) break;
      else input.end();
    }
  }

  /** Those that have not been begun yet. */
  #readStreams(): Promise<void>[] {
    const { paths } = this.options;
    return this.#listing.streams.filter((path) => !this.#streams.has(path)).map((path) => {
      const reading = this.#readStream(path)
        .catch((error) => {
          if (error instanceof OutputError || paths.length === 1) throw error;
          this.#reports.failure(cannotRead(path, error));
        });
      this.#streams.set(path, reading);
      return reading;
    });
  }

  async #follow(signal: AbortSignal): Promise<void> {
    const { FileWatch } = await import("../../host/files/file_watch.ts");
    const watch = new FileWatch(this.options.clock, signal);
    const set = this.#set;
    await set.prepareToFollow();
    await this.#scan(watch);
    while (!signal.aborted) {
      if (await set.readRound()) watch.askForScan();
      const changes = await watch.changed({ polls: set.needsPolling, waits: !set.isBehind });
      if (set.noteWritten(changes.written)) watch.askForScan();
      if (changes.needsScan) await this.#scan(watch);
    }
  }

  async #scan(watch: FileWatch): Promise<void> {
    const before = this.#listing;
    const startedAt = this.options.clock.now();
    this.#list();
    const copies = this.#listing.findRotated(this.#set.logPaths);
    const scanMs = this.options.clock.now() - startedAt;
    const { files, folders } = this.#listing;
    this.#reports.changes(before, this.#listing);
    await this.#set.update(this.#listing, copies);
    this.#readStreams();
    watch.watch(folders, this.#set.openPaths);
    if (files.size > FOLLOWED_FILES) this.#reports.overLimit(this.#listing);
    if (scanMs > BRIEF_SCAN_MS) watch.rest(REST_FACTOR * scanMs);
  }
}
