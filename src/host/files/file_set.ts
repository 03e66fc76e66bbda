// The files behind some names, and how far each has been read. A file is known by its id, whatever it is renamed to, and
// a copy by what it holds.
import { resolve } from "node:path";
import type { VfdError } from "../../errors.ts";
import { FOLLOWED_FILES } from "../../limits.ts";
import { attempt, OutputError } from "../system_errors.ts";
import { cannotRead, statOf } from "./files.ts";
import type { InputOptions } from "./input_options.ts";
import type { FileFailure, ListedFile } from "./listing.ts";
import { OpenFile } from "./open_file.ts";
import { isCompressed, originalNames } from "./rotation.ts";

/** A writer keeps a rotated file until it is told to reopen. Its old file is read until it has been quiet this long. */
const ROTATED_QUIET_MS = 60_000;

export interface FileSetOptions extends InputOptions {
  labelOf(path: string): string | undefined;
  onProblem(problem: FileFailure): void;
  /** Hears that a file may have more than was read in one go. */
  onUnfinished(path: string): void;
  /** Hears that a copy may have lines that were never read. */
  onTruncated(): void;
}

/** What a look at the folders has found. */
export interface Found {
  readonly files: ReadonlyMap<string, ListedFile>;
  /** Old copies beside them, which are read only for lines that rotation has taken out of reach. */
  readonly rotated: ReadonlyMap<string, ListedFile>;
  /** The names that lead to nothing for now. */
  readonly awaited: ReadonlySet<string>;
  /** A file that has not changed since this date has no lines that could have been missed. */
  readonly since: number;
}

/** A file that is not open. It is looked at again when it changes. */
interface Closed {
  readonly listed: ListedFile;
  readonly offset: number;
  /** A `copy` has nothing that its original lacks. */
  readonly state: "passed over" | "refused" | "copy";
  /** When it was first missing from a listing, as it is for a moment during a rotation. */
  missingSince?: number;
}

/** Rotation truncates a log, or makes it anew, after it has made the copy. */
function isOriginalNewer({ path, changedAt }: ListedFile): boolean {
  return originalNames(path).some((name) => (statOf(name)?.mtime?.getTime() ?? 0) >= changedAt);
}

export class FileSet {
  readonly #open = new Map<string, OpenFile>();
  readonly #closed = new Map<string, Closed>();
  /** Open files that no name leads to any more, oldest first. */
  readonly #retired = new Map<string, OpenFile>();
  /** By full path. */
  #ids = new Map<string, string>();

  constructor(private readonly options: FileSetOptions) {}

  get openPaths(): string[] {
    return [...this.#open.values()].map(({ listed }) => listed.path);
  }

  get isFull(): boolean {
    return this.#open.size >= FOLLOWED_FILES;
  }

  /** No event tells of these. */
  get hasRetired(): boolean {
    return this.#retired.size > 0;
  }

  /** Nothing if it is refused, and then reading would go on from `offset` once it has changed. */
  open(listed: ListedFile, offset = 0): OpenFile | undefined {
    const { labelOf, paths, tee } = this.options;
    let file: OpenFile | undefined;
    try {
      file = new OpenFile(listed, this.options);
      // What was named must be passed on, even if it cannot be shown.
      if (!tee || !listed.isNamed) file.checkIsText(!listed.isNamed || paths.length > 1);
    } catch (error) {
      file?.close();
      // What is no text now would have to be rewritten from its start.
      return void this.#refuse(listed, file ? 0 : offset, cannotRead(listed.path, error));
    }
    const { id } = file.listed;
    // A rotation since the listing may have given the name to a file that is known.
    if (id !== listed.id && (this.#find(id) || this.#closed.has(id))) return void file.close();
    file.label = labelOf(listed.path);
    this.#closed.delete(id);
    this.#open.set(id, file);
    return file;
  }

  /** For what an old copy beside a file holds already. Nothing if the file has all of that too. */
  openRotated(listed: ListedFile): OpenFile | undefined {
    const original = this.#originalOf(listed);
    const file = original && this.open(listed, listed.size);
    if (!file || file.isCopyOf(original)) return void (file && this.#setAside(file, "copy"));
    file.label = original.label;
    return file;
  }

  /** What it holds now will not be read. */
  passOver(listed: ListedFile, state: Closed["state"] = "passed over"): void {
    this.#closed.set(listed.id, { listed, offset: listed.size, state });
  }

  close(file: OpenFile, options?: { mayResume: boolean }): void {
    const { listed: { id } } = file;
    if (this.#open.delete(id) || this.#retired.delete(id)) attempt(() => file.close(options));
  }

  /** The result of reading. If that fails, the file is reported and closed. */
  async guard<T>(file: OpenFile, read: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (error instanceof OutputError) throw error;
      this.close(file);
      this.#refuse(file.listed, file.offset, cannotRead(file.listed.path, error));
    }
  }

  /** Reads the open files among some full paths. True if one of the others has to be looked at. */
  async readWritten(paths: Iterable<string>): Promise<boolean> {
    const ids = [...paths].map((path) => this.#ids.get(path) ?? "");
    for (const id of ids) await this.#readNew(this.#open.get(id));
    return ids.some((id) => this.#closed.has(id));
  }

  /** Reads what is new: first in old files, so that their lines come before those of their successors. */
  async update(found: Found): Promise<void> {
    const all = [...found.rotated.values(), ...found.files.values()];
    this.#ids = new Map(all.map(({ path, id }) => [resolve(path), id]));
    this.#followRenames(found);
    for (const file of [...this.#retired.values()]) {
      await this.#catchUp(file);
      const isOver = !found.awaited.has(file.listed.path) && this.#isOver(file);
      if (isOver || this.#retired.size > FOLLOWED_FILES) this.#setAside(file, "passed over", { mayResume: false });
    }
    for (const file of [...this.#open.values()]) await this.guard(file, () => this.#noticeTruncation(file));
    const changed = all.filter((listed) => this.#needsLook(listed, found)).sort((a, b) => a.changedAt - b.changedAt);
    const isBeside = ({ id, path }: ListedFile) =>
      found.rotated.has(id) || originalNames(resolve(path)).some((name) => this.#ids.has(name));
    for (const listed of changed.filter(isBeside)) await this.#openPossibleCopy(listed, found);
    for (const file of [...this.#open.values()]) await this.#readNew(file);
    for (const listed of changed.filter((listed) => !isBeside(listed))) await this.#openLater(listed);
  }

  #find(id: string): OpenFile | undefined {
    return this.#open.get(id) ?? this.#retired.get(id);
  }

  #originalOf({ path }: ListedFile): OpenFile | undefined {
    const names = originalNames(resolve(path));
    return this.#open.values().find(({ listed }) => names.includes(resolve(listed.path)));
  }

  #followRenames({ files, rotated }: Found): void {
    const now = this.options.clock.now();
    for (const [id, closed] of this.#closed) {
      const listed = files.get(id) ?? rotated.get(id);
      closed.missingSince = listed ? undefined : closed.missingSince ?? now;
      // A new file may be given the id of one that was deleted.
      const mayBeOther = listed ? listed.bornAt !== closed.listed.bornAt : !closed.listed.bornAt;
      if (mayBeOther || now - (closed.missingSince ?? now) > ROTATED_QUIET_MS) this.#closed.delete(id);
    }
    for (const [id, file] of [...this.#open, ...this.#retired]) {
      const listed = files.get(id);
      if (listed) {
        file.listed = listed;
        file.label = this.options.labelOf(listed.path);
        this.#retired.delete(id);
        this.#open.set(id, file);
      } else if (this.#open.delete(id)) {
        file.retire();
        this.#retired.set(id, file);
      }
    }
  }

  #isOver(file: OpenFile): boolean {
    const isGone = !file.listed.isNamed && attempt(() => file.isDeleted) !== false;
    return isGone || this.options.clock.now() - file.grewAt > ROTATED_QUIET_MS;
  }

  #needsLook({ id, path, stamp, size, changedAt }: ListedFile, { files }: Found): boolean {
    const closed = this.#closed.get(id);
    if (!closed) return !this.#find(id);
    if (closed.state === "refused") return files.has(id) && closed.listed.stamp !== stamp;
    const hasChanged = closed.listed.size !== size || closed.listed.changedAt !== changedAt;
    // As when a link has come to lead to it.
    const hasBecomeLive = originalNames(closed.listed.path).length > 0 && originalNames(path).length === 0;
    return hasBecomeLive || (hasChanged && (closed.state === "copy" || files.has(id)));
  }

  /** For a file with a name like a rotated one. Of a copy, only what its original has lost unread is read. */
  async #openPossibleCopy(listed: ListedFile, { files, since }: Found): Promise<void> {
    if (isCompressed(listed.path)) return this.passOver(listed, "copy");
    if (this.#closed.get(listed.id)?.state === "passed over") return this.#openLater(listed);
    const original = this.#originalOf(listed);
    const file = this.open(listed);
    if (!file) return;
    await this.guard(file, async () => {
      // A truncation is noticed only in a file of which something has been read.
      if (original?.offset === 0 && file.isCopyOf(original)) await this.#readNew(original);
      if (original && file.isCopyOf(original)) return this.#setAside(file, "copy");
      if (original) this.#noticeTruncation(original);
      const isListed = files.has(listed.id);
      const hasNews = listed.changedAt >= since && (isListed || isOriginalNewer(listed));
      const offset = (original && file.offsetReadIn(original)) ?? (hasNews ? 0 : file.size);
      if (!isListed) file.label = this.options.labelOf(originalNames(listed.path)[0]);
      file.resumeAt(offset);
      if (offset < file.size) await this.#catchUp(file);
      if (!isListed) this.#setAside(file, "passed over", { mayResume: false });
    });
  }

  async #openLater(listed: ListedFile): Promise<void> {
    const closed = this.#closed.get(listed.id);
    const offset = !closed || closed.state === "copy" ? 0 : closed.offset;
    const file = this.open(listed, offset);
    if (!file) return;
    if (file.listed.id === listed.id) await this.guard(file, () => file.resumeAt(offset));
    await this.#readNew(file);
    if (this.#open.size <= FOLLOWED_FILES) return;
    const quietest = this.#open.values().reduce((a, b) => b.listed.changedAt < a.listed.changedAt ? b : a);
    await this.#catchUp(quietest);
    this.#setAside(quietest, "passed over");
  }

  #setAside(file: OpenFile, state: Closed["state"], options = { mayResume: true }): void {
    this.close(file, options);
    this.#closed.set(file.listed.id, { listed: file.listed, offset: file.offset, state });
  }

  /** A copy that was made just before has become the only place of its last lines. */
  #noticeTruncation(file: OpenFile): boolean {
    if (!file.noticeTruncation()) return false;
    for (const [id, { state, listed }] of this.#closed) {
      if (state === "copy" && this.#originalOf(listed) === file) this.#closed.delete(id);
    }
    this.options.onTruncated();
    return true;
  }

  /** True if it may have more. */
  async #readNew(file: OpenFile | undefined): Promise<boolean> {
    if (!file || !this.#find(file.listed.id)) return false;
    const mayHaveMore = await this.guard(file, () => this.#noticeTruncation(file) || file.readNew());
    if (mayHaveMore) this.options.onUnfinished(file.listed.path);
    return mayHaveMore ?? false;
  }

  /** Reads all that it has now, and no more, however fast it grows. */
  async #catchUp(file: OpenFile): Promise<void> {
    const end = attempt(() => file.size) ?? 0;
    while (await this.#readNew(file) && file.offset < end);
  }

  #refuse(listed: ListedFile, offset: number, error: VfdError): void {
    const wasRefused = this.#closed.get(listed.id)?.state === "refused";
    this.#closed.set(listed.id, { listed, offset, state: "refused" });
    if (!wasRefused) this.options.onProblem({ path: listed.path, error, isNamed: listed.isNamed });
  }
}
