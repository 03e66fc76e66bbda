// Tells when files may have changed: by the system's events, and by a timer for what gives none.
import { statfsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Alarm, type Clock } from "../../clock.ts";
import { attempt } from "../system_errors.ts";
import { type FileEvent, IN, Inotify } from "./inotify.ts";

const POLL_MS = 250;
/** A disk that is mounted, or a link on the way that is pointed elsewhere, gives no event. */
const RESCAN_MS = 30_000;

/** NFS, SMB, CIFS, SMB2, FUSE, 9p, Ceph and VirtualBox folders tell nothing of changes made elsewhere. */
const REMOTE_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x01021997, 0x00c36400, 0x786f4256];

const OF_FILE = IN.DELETE_SELF | IN.MOVE_SELF | IN.MODIFY | IN.ATTRIB;
const IN_FOLDER = OF_FILE | IN.CREATE | IN.DELETE | IN.MOVED_FROM | IN.MOVED_TO;

export interface Changes {
  /** The full paths of files that were written to. */
  readonly written: Set<string>;
  /** Set if names may have come, gone or passed to other files. */
  needsScan: boolean;
}

const isRemote = (path: string) => REMOTE_FILE_SYSTEMS.includes(attempt(() => statfsSync(path).type) ?? 0);

export class FileWatch {
  #inotify = Inotify.open();
  #paths = new Map<number, string>();
  #isReliable = false;
  #changes: Changes = { written: new Set(), needsScan: false };
  #wake?: () => void;
  #restsUntil = 0;
  readonly #scanAlarm: Alarm;

  constructor(private readonly clock: Clock, private readonly signal: AbortSignal) {
    this.#scanAlarm = new Alarm(clock, () => {
      this.#changes.needsScan = true;
      this.#wake?.();
    });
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
    const fullFolders = [...folders].map((path) => resolve(path));
    const fullFiles = [...files].map((path) => resolve(path));
    this.#isReliable = ![...fullFolders, ...fullFiles].some(isRemote);
    for (const folder of fullFolders) add(folder, IN_FOLDER);
    // What is done to a file through another name tells its folder nothing.
    for (const file of fullFiles) add(file, OF_FILE);
    for (const watch of this.#paths.keys()) if (!paths.has(watch)) inotify.remove(watch);
    // What happened before a watch began has to be looked for.
    if (paths.keys().some((watch) => !this.#paths.has(watch))) this.askForScan();
    this.#paths = paths;
  }

  askForScan(): void {
    this.#scanAt(this.#restsUntil);
  }

  /** No scan is asked for within this time. Writes are still told of. */
  rest(ms: number): void {
    this.#restsUntil = this.clock.now() + ms;
    this.#scanAlarm.setAt(Math.max(this.#restsUntil, this.#scanAlarm.dueAt));
  }

  /** What has changed so far, or with `waits` at the next sign of it. `polls` is for what events may not cover. */
  async changed({ polls, waits }: { polls: boolean; waits: boolean }): Promise<Changes> {
    const waitMs = polls || !this.#isReliable ? POLL_MS : RESCAN_MS;
    this.#scanAt(Math.max(this.#restsUntil, this.clock.now() + waitMs));
    if (waits && !this.#changes.needsScan && this.#changes.written.size === 0 && !this.signal.aborted) {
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
