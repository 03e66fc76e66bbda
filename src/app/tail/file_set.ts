// The files behind some names: it keeps what is known of each, and reads what the plan finds to be unread.
import { cannotRead } from "../../host/files/files.ts";
import type { FileFailure, ListedFile, Listing } from "../../host/files/listing.ts";
import { gunzip, isGzip, type OpenFile, openFile } from "../../host/files/open_file.ts";
import { basename, resolve } from "../../host/files/paths.ts";
import { isCompressed, originalNames } from "../../host/files/rotation.ts";
import { yieldToEventLoop } from "../../host/real_clock.ts";
import { attempt, codeOf, OutputError } from "../../host/system_errors.ts";
import { FOLLOWED_FILES } from "../../limits.ts";
import type { SavedPlaces } from "../../logs/store/saved_log.ts";
import { Marker } from "./file_marks.ts";
import { type Contents, isGone, type KnownFile, planReads, type ReadPlan, type Scan } from "./file_plan.ts";
import type { InputOptions } from "./input_options.ts";
import { LogFile } from "./log_file.ts";

/** A writer keeps a rotated file until it is told to reopen. Its old file stays open until it has been quiet this long. */
const ROTATED_QUIET_MS = 60_000;
/** Some file systems keep times no more exactly. */
const MTIME_SLACK_MS = 2000;

interface FileSetOptions extends InputOptions {
  labelOf(path: string): string | undefined;
  onRefusal(failure: FileFailure): void;
}

export class FileSet {
  /** By id. Those that are missing or gone are apart, since another text may have their ids. */
  #known = new Map<string, KnownFile>();
  #gone: KnownFile[];
  #listedAt: number;
  #isUnsettled = false;
  /** In the plan's order. */
  #behind = new Set<string>();
  /** By full path. */
  #ids = new Map<string, string>();
  readonly #open = new Map<string, LogFile>();
  readonly #refusedIds = new Set<string>();

  constructor(private readonly options: FileSetOptions) {
    const { listedAt = Infinity, known = [] } = options.log.savedFiles ?? {};
    this.#listedAt = listedAt;
    // A line that was unfinished has not been stored.
    this.#gone = known.map((entry) => ({ ...entry, isBehind: entry.isBehind || entry.place.isMidLine }));
  }

  /** Those of the logs, also of those that have gone since a state was saved. */
  get logPaths(): string[] {
    return [...this.#known.values(), ...this.#gone].map(({ logPath }) => logPath);
  }

  get openPaths(): string[] {
    return [...this.#open.keys()].flatMap((id) => this.#known.get(id)?.file.path ?? []);
  }

  get behind(): KnownFile[] {
    return [...this.#behind].map((id) => this.#known.get(id)!);
  }

  get isBehind(): boolean {
    return this.#behind.size > 0;
  }

  /** Whether there is something of which no event would tell. */
  get needsPolling(): boolean {
    return this.#isUnsettled || this.#open.keys().some((id) => this.#known.get(id)?.role !== "log");
  }

  /** Works out what is to be read. `mostOldLogs` is for the first time. */
  async update(listing: Listing, copies: ListedFile[], mostOldLogs?: number): Promise<void> {
    const { log, notify } = this.options;
    const logs = [...listing.files.values()];
    const listedIds = new Set([...logs, ...copies].map(({ id }) => id));
    const unlisted = [...this.#open].flatMap(([id, { file }]) => listedIds.has(id) ? [] : [file.stat()]);
    const since = this.#listedAt - MTIME_SLACK_MS;
    const { awaited } = listing;
    const plan = await this.#plan({ logs, copies, awaited, unlisted, date: Date.now(), since, mostOldLogs });
    const places = new Map(this.#open.keys().map((id) => [id, this.#known.get(id)!.place]));
    this.#gone = plan.known.filter(isGone);
    this.#known = new Map(plan.known.filter((entry) => !isGone(entry)).map((entry) => [entry.file.id, entry]));
    this.#behind = new Set(this.#known.values().filter(({ isBehind }) => isBehind).map(({ file }) => file.id));
    if (this.options.follows) this.#ids = new Map([...copies, ...logs].map(({ path, id }) => [resolve(path), id]));
    this.#listedAt = listing.listedAt;
    this.#isUnsettled = plan.isUnsettled;
    for (const [id, place] of places) {
      if (this.#known.get(id)?.place === place) continue;
      const isInherited = this.#known.values().some((entry) => entry.place === place);
      this.#close(id, { endsLine: !isInherited });
    }
    for (const { path } of mostOldLogs === undefined ? plan.rewritten : []) {
      notify(`${path} was truncated or rewritten`);
    }
    if (plan.hasLoss) log.store.noteSkip();
    this.#closeQuiet(new Set(awaited));
  }

  /** For files that were written to, by their full paths. True if it takes a new scan to tell what has happened. */
  noteWritten(paths: Iterable<string>): boolean {
    const ids = [...paths].flatMap((path) => this.#ids.get(path) ?? []).filter((id) => this.#known.has(id));
    for (const id of ids) if (this.#open.has(id)) this.#behind.add(id);
    return ids.some((id) => !this.#open.has(id));
  }

  /** Reads a chunk of each file that is behind, unless its log's earlier text is too. True if it takes a new scan. */
  async readRound(): Promise<boolean> {
    const waiting = new Set<string>();
    let needsScan = false;
    for (const entry of this.behind) {
      if (waiting.has(entry.logPath) || this.options.signal.aborted) continue;
      const reader = await this.open(entry);
      if (reader && await this.guard(entry, () => this.#readChunk(entry, reader))) needsScan = true;
      if (this.#behind.has(entry.file.id)) waiting.add(entry.logPath);
      this.closeSurplus();
    }
    return needsScan;
  }

  /** Nothing if it is refused, or its name has passed to another file since it was listed. */
  async open(entry: KnownFile): Promise<LogFile | undefined> {
    const { labelOf, paths, tee, signal } = this.options;
    const { file: { id, path, isNamed = false }, place, logPath } = entry;
    const reader = this.#open.get(id) ?? await this.guard(entry, async () => {
      using opened = new DisposableStack();
      const plain = opened.adopt(openFile({ path, isNamed }), (file) => file.close());
      if (plain.stat().id !== id) return void this.#putOff(id);
      const file = !tee && isGzip(plain) ? await gunzip(plain, [place.offset], signal) : plain;
      if (place.offset > 0 && Marker.at(file, place.offset).mark !== place.mark) return void this.#putOff(id);
      const created = new LogFile(file, path, this.options);
      // What was named must be passed on, even if it cannot be shown.
      if (!tee || !isNamed) created.checkIsText(!isNamed || paths.length > 1);
      created.resumeAt(place);
      opened.move();
      this.#open.set(id, created);
      return created;
    });
    if (reader) reader.label = labelOf(logPath);
    return reader;
  }

  /** The result of reading. If that fails, the file is closed, and reported unless it is only a log's old copy. */
  async guard<T>(entry: KnownFile, read: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      const { id, path, isNamed = false } = entry.file;
      if (error instanceof OutputError) throw error;
      if (codeOf(error) === "ENOENT") return void this.#putOff(id);
      this.#close(id, { endsLine: true });
      this.#behind.delete(id);
      this.#change(id, { role: "refused" });
      if (entry.role !== "log") this.options.log.store.noteSkip();
      else if (!this.#refusedIds.has(id)) this.options.onRefusal({ path, error: cannotRead(path, error), isNamed });
      this.#refusedIds.add(id);
    }
  }

  /** Takes over how far an open file has been read, once those lines are stored. */
  keepPlace(id: string): void {
    const reader = this.#open.get(id);
    if (!reader) return;
    const { place, file } = reader;
    const { size, changedAt } = file.stat();
    const isBehind = !file.isGzipped && size !== place.offset || file.size > place.offset;
    const seen = isBehind ? { size: place.offset } : { size, changedAt };
    this.#change(id, { place, isBehind, file: { ...this.#known.get(id)!.file, ...seen } });
    if (!isBehind) this.#behind.delete(id);
    if (!isBehind && (file.isGzipped || !this.options.follows)) this.#close(id, { endsLine: true });
  }

  /** Closes the quietest files, if too many are open. Their places must have been kept. */
  closeSurplus(): void {
    while (this.#open.size > FOLLOWED_FILES) {
      const entries = this.#open.keys().map((id) => this.#known.get(id)!);
      const { file: { id } } = entries.reduce((a, b) => b.file.changedAt < a.file.changedAt ? b : a);
      this.#close(id, { endsLine: false });
    }
  }

  /** Opens the newest logs, and marks the places of the files that are passed over, so that a rewriting is noticed. */
  async prepareToFollow(): Promise<void> {
    for (const entry of [...this.#known.values()].reverse()) {
      const { role, file, place: { offset, mark } } = entry;
      if (mark === undefined && !isCompressed(file.path)) {
        this.#peekAt(file, (opened) => {
          const { mark, isMidLine } = Marker.at(opened, offset);
          if (opened.stat().stamp === file.stamp) this.#change(file.id, { place: { offset, mark, isMidLine } });
        });
        await yieldToEventLoop();
      } else if (role === "log" && this.#open.size < FOLLOWED_FILES && !isCompressed(file.path)) await this.open(entry);
    }
  }

  save(): SavedPlaces["files"] {
    const known = [...this.#known.values(), ...this.#gone].map(
      ({ role, file: { path, id, size, changedAt }, logPath, place, isBehind }) => {
        return { role, file: { path, id, size, changedAt }, logPath, place, isBehind };
      },
    );
    return { listedAt: this.#listedAt, known };
  }

  /** True if the file has changed in another way than by growing. */
  async #readChunk({ file: { id } }: KnownFile, reader: LogFile): Promise<boolean> {
    const { file: { changedAt }, place } = this.#known.get(id)!;
    const now = reader.file.stat();
    const isSameSize = !reader.file.isGzipped && now.size === reader.place.offset && now.size === place.offset;
    if (!reader.isIntact || isSameSize) {
      this.#behind.delete(id);
      this.#change(id, { isBehind: !isSameSize });
      return !isSameSize || now.changedAt !== changedAt;
    }
    await reader.readNew();
    this.keepPlace(id);
    this.options.log.store.notePlaces();
    return false;
  }

  #change(id: string, changes: Partial<KnownFile>): void {
    this.#known.set(id, { ...this.#known.get(id)!, ...changes });
  }

  /** Rotation has come between the listing and the reading, so the next scan must find the file. */
  #putOff(id: string): void {
    this.#behind.delete(id);
    this.#isUnsettled = true;
  }

  #close(id: string, { endsLine }: { endsLine: boolean }): void {
    const reader = this.#open.get(id);
    this.#open.delete(id);
    reader?.close({ endsLine });
  }

  /** `awaited` are the names that lead to nothing for now. */
  #closeQuiet(awaited: ReadonlySet<string>): void {
    for (const [id, reader] of this.#open) {
      const { role, logPath, isBehind, file: { isNamed }, place } = this.#known.get(id)!;
      if (role === "log" || isBehind || awaited.has(logPath)) continue;
      const isQuiet = this.options.clock.now() - reader.grewAt > ROTATED_QUIET_MS;
      if (!isQuiet && (isNamed || !reader.file.stat().isDeleted)) continue;
      this.#close(id, { endsLine: true });
      this.#change(id, { place: { ...place, isMidLine: false } });
    }
  }

  /** Decompression takes long, so it is left until a plan has asked for a gzip file, and the plan is then made again. */
  async #plan(scan: Omit<Scan, "contentsOf">): Promise<ReadPlan> {
    const before = [...this.#known.values(), ...this.#gone];
    const unpacked = new Map<string, Contents | undefined>();
    while (true) {
      const asked: KnownFile["file"][] = [];
      const contentsOf = (file: KnownFile["file"]) => {
        if (!isCompressed(file.path)) return this.#contentsOf(file);
        if (!unpacked.has(file.id)) asked.push(file);
        return unpacked.get(file.id);
      };
      const plan = planReads(before, { ...scan, contentsOf });
      if (asked.length === 0) return plan;
      for (const file of asked) unpacked.set(file.id, await this.#gunzip(file, before).catch(() => undefined));
    }
  }

  /** It can be asked only for its end, and for the places in the texts that it may have. */
  async #gunzip({ id, path }: KnownFile["file"], known: readonly KnownFile[]): Promise<Contents | undefined> {
    const names = originalNames(basename(path));
    const places = known.filter(({ logPath }) => names.includes(basename(logPath))).map(({ place }) => place.offset);
    using opened = new DisposableStack();
    const file = opened.adopt(openFile({ path, isNamed: false }), (file) => file.close());
    if (file.stat().id !== id) return undefined;
    const text = await gunzip(file, places, this.options.signal);
    return { size: text.size, markAt: (offset) => Marker.at(text, offset).mark };
  }

  #contentsOf(listed: KnownFile["file"]): Contents | undefined {
    const size = this.#peekAt(listed, (file) => file.size);
    if (size === undefined) return undefined;
    return { size, markAt: (offset) => this.#peekAt(listed, (file) => Marker.at(file, offset).mark) ?? "" };
  }

  /** Nothing if it cannot be opened. */
  #peekAt<T>({ id, path }: KnownFile["file"], task: (file: OpenFile) => T): T | undefined {
    const reader = this.#open.get(id);
    const file = reader?.file ?? attempt(() => openFile({ path, isNamed: false }));
    const result = attempt(() => file?.stat().id === id ? task(file) : undefined);
    if (!reader) file?.close();
    return result;
  }
}
