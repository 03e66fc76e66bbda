// The files behind some names, and how far each has been read. A file is known by its id, whatever it is renamed to.
import { resolve } from "node:path";
import type { VfdError } from "../../errors.ts";
import { FOLLOWED_FILES } from "../../limits.ts";
import { realClock } from "../clock.ts";
import { attempt, OutputError } from "../errors.ts";
import { cannotRead } from "./files.ts";
import type { InputOptions } from "./input_options.ts";
import type { ListedFile, Problem } from "./listing.ts";
import { OpenFile } from "./open_file.ts";
import { originalName } from "./rotation.ts";

/** A writer keeps a rotated file until it is told to reopen. Its old file is read until it has been quiet this long. */
const ROTATED_QUIET_MS = 60_000;

export interface FileSetOptions extends InputOptions {
  labelOf(path: string): string | undefined;
  onProblem(problem: Problem): void;
  /** Hears that a file has more than was read in one go. */
  onUnfinished(path: string): void;
}

/** A file that is listed but not open. It is opened when it changes, unless it is a copy of lines that were read. */
interface Closed {
  readonly listed: ListedFile;
  readonly offset: number;
  readonly state: "over the limit" | "refused" | "copy";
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
      this.#refuse(listed, file ? 0 : offset, cannotRead(listed.path, error));
      return undefined;
    }
    file.label = labelOf(listed.path);
    this.#closed.delete(listed.id);
    this.#open.set(listed.id, file);
    return file;
  }

  /** What it holds now will not be read. */
  passOver(listed: ListedFile): void {
    this.#closed.set(listed.id, { listed, offset: listed.size, state: "over the limit" });
  }

  close(file: OpenFile): void {
    const { listed: { id } } = file;
    if (this.#open.delete(id) || this.#retired.delete(id)) attempt(() => file.close());
  }

  /** The result of reading. If that fails, the file is reported and closed. */
  async guard<T>(file: OpenFile, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (error instanceof OutputError) throw error;
      this.close(file);
      this.#refuse(file.listed, file.offset, cannotRead(file.listed.path, error));
    }
  }

  /** Reads the open files among some full paths. True if one of the others has to be opened. */
  async readWritten(paths: Iterable<string>): Promise<boolean> {
    let needsUpdate = false;
    for (const path of paths) {
      const id = this.#ids.get(path) ?? "";
      const file = this.#open.get(id);
      if (file) await this.#drain(file);
      else needsUpdate ||= this.#closed.has(id);
    }
    return needsUpdate;
  }

  /** Reads all that is new. A file that is not listed is kept while its name is among the `awaited`. */
  async update(files: ReadonlyMap<string, ListedFile>, awaited: ReadonlySet<string>): Promise<void> {
    this.#ids = new Map(files.values().map(({ path, id }) => [resolve(path), id]));
    this.#followRenames(files);
    for (const file of [...this.#retired.values()]) {
      // All of it comes before the lines of the file that has taken its place.
      while (await this.#drain(file));
      const isSurplus = this.#retired.size > FOLLOWED_FILES;
      if (isSurplus || (!awaited.has(file.listed.path) && this.#isOver(file))) this.close(file);
    }
    for (const file of [...this.#open.values()]) await this.#drain(file);
    const changed = [...files.values()].filter((listed) => this.#needsOpening(listed));
    for (const listed of changed.sort((a, b) => a.changedAt - b.changedAt)) await this.#openLater(listed);
  }

  #followRenames(files: ReadonlyMap<string, ListedFile>): void {
    for (const [id, { listed }] of this.#closed) {
      // A new file may have been given the id of one that was deleted.
      if (!files.has(id) || files.get(id)!.bornAt !== listed.bornAt) this.#closed.delete(id);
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
    return isGone || realClock.now() - file.grewAt > ROTATED_QUIET_MS;
  }

  #needsOpening({ id, stamp }: ListedFile): boolean {
    const closed = this.#closed.get(id);
    return closed ? closed.state !== "copy" && closed.listed.stamp !== stamp : !this.#open.has(id);
  }

  async #openLater(listed: ListedFile): Promise<void> {
    const closed = this.#closed.get(listed.id);
    // Rotation by copying, or by compressing, makes a new file of old lines.
    const isCopy = !closed && this.#ids.has(originalName(resolve(listed.path)) ?? "");
    if (isCopy) return void this.#closed.set(listed.id, { listed, offset: 0, state: "copy" });
    const offset = closed?.offset ?? 0;
    const file = this.open(listed, offset);
    if (!file) return;
    await this.guard(file, () => Promise.resolve(file.resumeAt(offset)));
    await this.#drain(file);
    if (this.#open.size > FOLLOWED_FILES) await this.#closeQuietest();
  }

  async #closeQuietest(): Promise<void> {
    const file = this.#open.values().reduce((a, b) => b.listed.changedAt < a.listed.changedAt ? b : a);
    while (await this.#drain(file));
    this.close(file);
    this.#closed.set(file.listed.id, { listed: file.listed, offset: file.offset, state: "over the limit" });
  }

  /** True if it has more. */
  async #drain(file: OpenFile): Promise<boolean> {
    const { id, path } = file.listed;
    if (!this.#open.has(id) && !this.#retired.has(id)) return false;
    const result = await this.guard(file, () => file.drain());
    if (result?.wasRewritten) this.options.notify(`${path} was truncated or rewritten`);
    if (result?.hasMore) this.options.onUnfinished(path);
    return result?.hasMore ?? false;
  }

  #refuse(listed: ListedFile, offset: number, error: VfdError): void {
    const wasRefused = this.#closed.get(listed.id)?.state === "refused";
    this.#closed.set(listed.id, { listed, offset, state: "refused" });
    if (!wasRefused) this.options.onProblem({ path: listed.path, error, isNamed: listed.isNamed });
  }
}
