// Tells when files may have changed: by the system's events where they can be trusted, and otherwise by a timer.
import { statfsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Alarm } from "../../clock.ts";
import { realClock } from "../clock.ts";
import { attempt } from "../errors.ts";
import { type FileEvent, IN, Inotify } from "./inotify.ts";

const POLL_MS = 250;

/** NFS, SMB, CIFS, SMB2, FUSE, 9p, Ceph and VirtualBox folders tell nothing of changes made elsewhere. */
const REMOTE_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x786f4256];

const GOES_AWAY = IN.DELETE_SELF | IN.MOVE_SELF;
const IN_FOLDER = GOES_AWAY | IN.MODIFY | IN.ATTRIB | IN.CREATE | IN.DELETE | IN.MOVED_FROM | IN.MOVED_TO;

export interface Changes {
  /** The full paths of files that were written to. */
  readonly written: Set<string>;
  /** Set if names may have come, gone or passed to other files. */
  needsScan: boolean;
}

/** A folder and those that hold it, short of the root. */
function withAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [] : [folder, ...withAncestors(dirname(folder))];
}

const isRemote = (folder: string) => REMOTE_FILE_SYSTEMS.includes(attempt(() => statfsSync(folder).type) ?? 0);

export class FileWatch {
  #inotify = Inotify.open();
  #paths = new Map<number, string>();
  #isReliable = false;
  #changes: Changes = { written: new Set(), needsScan: false };
  #wake?: () => void;
  #restsUntil = 0;
  readonly #scanAlarm = new Alarm(realClock, () => {
    this.#changes.needsScan = true;
    this.#wake?.();
  });

  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener("abort", () => {
      this.#scanAlarm.clear();
      this.#wake?.();
    });
    if (this.#inotify) this.#listen(this.#inotify);
  }

  /** Replaces what is watched. */
  watch(folders: Iterable<string>, files: Iterable<string>): void {
    const inotify = this.#inotify;
    if (!inotify) return;
    const paths = new Map<number, string>();
    const add = (path: string, mask: number) => {
      const watch = inotify.add(path, mask);
      if (watch === undefined) this.#isReliable = false;
      else if (!paths.has(watch)) paths.set(watch, path);
    };
    const fullFiles = [...files].map((path) => resolve(path));
    const targets = fullFiles.map((path) => dirname(attempt(() => Deno.realPathSync(path)) ?? path));
    const fullFolders = [...new Set([...folders, ...targets].map((path) => resolve(path)))];
    this.#isReliable = !fullFolders.some(isRemote);
    for (const folder of fullFolders) add(folder, IN_FOLDER);
    // A folder above may be renamed, or be a link that is pointed elsewhere.
    for (const folder of new Set(fullFolders.flatMap(withAncestors))) add(folder, GOES_AWAY | IN.DONT_FOLLOW);
    // Writes through a bind mount or another hard link tell a file's folder nothing.
    for (const file of fullFiles) add(file, IN.MODIFY);
    for (const watch of this.#paths.keys()) if (!paths.has(watch)) inotify.remove(watch);
    // What happened before a watch began has to be looked for.
    if (paths.keys().some((watch) => !this.#paths.has(watch))) this.askForScan();
    this.#paths = paths;
  }

  /** For a file that has more than could be read in one go. */
  noteWritten(path: string): void {
    this.#changes.written.add(resolve(path));
  }

  askForScan(): void {
    this.#scanAt(this.#restsUntil);
  }

  /** No scan is asked for within this time. Writes are still told of. */
  rest(ms: number): void {
    this.#restsUntil = realClock.now() + ms;
    if (this.#scanAlarm.isSet) this.#scanAlarm.setAt(this.#restsUntil);
  }

  /** Resolves at the next sign of change. `alsoPolls` is for what events may not cover. */
  async changed(alsoPolls: boolean): Promise<Changes> {
    if (alsoPolls || !this.#isReliable) this.#scanAt(Math.max(this.#restsUntil, realClock.now() + POLL_MS));
    if (!this.#changes.needsScan && this.#changes.written.size === 0 && !this.signal.aborted) {
      await new Promise<void>((resolve) => this.#wake = resolve);
    }
    const changes = this.#changes;
    this.#changes = { written: new Set(), needsScan: false };
    return changes;
  }

  #scanAt(time: number): void {
    if (!this.signal.aborted && time < this.#scanAlarm.dueAt) this.#scanAlarm.setAt(time);
  }

  #note({ watch, mask, name }: FileEvent): void {
    const path = this.#paths.get(watch);
    if (mask === IN.IGNORED) return;
    if (mask !== IN.MODIFY || path === undefined) return this.askForScan();
    this.#changes.written.add(join(path, name));
    this.#wake?.();
  }

  async #listen(inotify: Inotify): Promise<void> {
    for await (const events of inotify.events(this.signal)) events.forEach((event) => this.#note(event));
    inotify.close();
    this.#inotify = undefined;
    this.#isReliable = false;
    this.askForScan();
  }
}
