import { statfsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { realClock, sleep } from "../clock.ts";
import { attempt } from "../errors.ts";
import { SYSTEM } from "../system.ts";
import { statOf } from "./files.ts";

const POLL_MS = 250;

/** NFS, SMB, CIFS, SMB2, FUSE, 9p, Ceph and VirtualBox folders tell nothing of changes made elsewhere. */
const REMOTE_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x786f4256];

/** A path's own folder and those that hold it, short of the root. */
function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return dirname(folder) === dirname(dirname(folder)) ? [folder] : [folder, ...foldersAbove(folder)];
}

/** Tells when a path may have changed: by the system's events where they can be trusted, and otherwise by a timer. */
export class FileWatch {
  #watcher?: Deno.FsWatcher;
  #isReliable = false;
  #hasChanged = false;
  #wake?: () => void;

  constructor(private readonly path: string, signal: AbortSignal) {
    signal.addEventListener("abort", () => this.close());
    this.renew();
  }

  /** For when the path has become another file, which may be in another folder. */
  renew(): void {
    attempt(() => this.#watcher?.close());
    const paths = [resolve(this.path), attempt(() => Deno.realPathSync(this.path)) ?? resolve(this.path)];
    // Folders are watched, since a watch on the file would follow it away when it is renamed.
    // Deno drops the events of a folder that has been deleted, so those above it are watched too.
    const folders = [...new Set(paths.flatMap(foldersAbove))];
    // The file is watched as well, since writes through a bind mount or another hard link tell its folder nothing.
    const watched = [...folders, ...statOf(this.path) ? paths.slice(1) : []];
    this.#watcher = SYSTEM.hasFileEvents ? attempt(() => Deno.watchFs(watched, { recursive: false })) : undefined;
    this.#isReliable = this.#watcher !== undefined &&
      !paths.some((path) => REMOTE_FILE_SYSTEMS.includes(attempt(() => statfsSync(dirname(path)).type) ?? 0));
    if (this.#watcher) this.#listen(this.#watcher, new Set([...paths, ...folders].map((path) => basename(path))));
    this.#hasChanged = true;
  }

  /** Resolves at the next sign of change. `alsoPolls` is for a file that events may not cover. */
  async changed(alsoPolls: boolean): Promise<void> {
    if (!this.#hasChanged) {
      const { promise, resolve } = Promise.withResolvers<void>();
      this.#wake = resolve;
      const cancel = alsoPolls || !this.#isReliable ? realClock.after(POLL_MS, resolve) : undefined;
      await promise;
      cancel?.();
    }
    this.#hasChanged = false;
  }

  close(): void {
    attempt(() => this.#watcher?.close());
    this.#notify();
  }

  async #listen(watcher: Deno.FsWatcher, names: Set<string>): Promise<void> {
    try {
      for await (const { kind, paths, flag } of watcher) {
        if (flag === "rescan" || (kind !== "access" && paths.some((path) => names.has(basename(path))))) this.#notify();
      }
    } catch {
      this.#isReliable = false;
      this.#notify();
    }
  }

  #notify(): void {
    this.#hasChanged = true;
    this.#wake?.();
  }
}

/** Resolves when something is at the path, or the signal aborts. */
export async function whenPresent(path: string, signal: AbortSignal): Promise<void> {
  while (!signal.aborted && !statOf(path)) await sleep(POLL_MS, signal);
}
