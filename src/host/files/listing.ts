// The files that names, folders and patterns stand for at this moment. Nothing is opened but folders.
import { dirname, join, parse, sep } from "node:path";
import { VfdError } from "../../errors.ts";
import { FOLDER_ENTRIES } from "../../limits.ts";
import { attempt } from "../errors.ts";
import { cannotRead, statOf } from "./files.ts";
import { isPattern, matcherOf } from "./glob.ts";
import { isRotatedCopy } from "./rotation.ts";

export interface ListedFile {
  readonly path: string;
  /** The same under any name that the file has or is given. */
  readonly id: string;
  /** Differs after any change to the file. */
  readonly stamp: string;
  readonly size: number;
  readonly changedAt: number;
  readonly bornAt?: number;
  /** False if a folder or a pattern brought it in. */
  readonly isNamed: boolean;
}

export interface Problem {
  readonly path: string;
  readonly error: VfdError;
  readonly isNamed: boolean;
}

function idOf(path: string, { dev, ino }: Deno.FileInfo): string {
  // Some systems have no such number, or one too long to be exact.
  return Number.isSafeInteger(ino) ? `${dev}:${ino}` : `${dev}:${ino}:${path}`;
}

/** Files of the kernel's, such as /proc/kmsg, call themselves empty and can only be read as streams. */
function isRegular(path: string, { isFile, size }: Deno.FileInfo): boolean {
  return isFile && !(size === 0 && /^\/(proc|sys)\//.test(path));
}

export class Listing {
  /** By id, in the order of the names. */
  readonly files = new Map<string, ListedFile>();
  /** The pipes and devices that were named. */
  readonly streams: string[] = [];
  readonly problems: Problem[] = [];
  /** The folders and patterns that have brought in nothing. */
  readonly empty: Problem[] = [];
  /** Where a change could make the listing different. */
  readonly folders = new Set<string>();
  #found = 0;

  /** `isOwn` tells the files that vfd writes, which no folder or pattern brings in. */
  constructor(names: readonly string[], private readonly isOwn: (path: string, info: Deno.FileInfo) => boolean) {
    for (const name of names) {
      const found = this.#found;
      const isGlob = isPattern(name) && !statOf(name);
      if (isGlob) this.#addMatches(name);
      else {
        this.folders.add(dirname(name));
        this.#add(name, "named");
      }
      if (this.#found > found) continue;
      const error = isGlob
        ? new VfdError(`no file matches ${name}`, "Check the pattern, or wait for a file with -F.")
        : new VfdError(`${name} has no log files in it`, "Name a file, or wait for one with -F.");
      this.empty.push({ path: name, error, isNamed: true });
    }
  }

  #add(path: string, how: "named" | "matched" | "in folder"): void {
    const isNamed = how === "named";
    let info;
    try {
      info = Deno.statSync(path);
    } catch (error) {
      if (isNamed || attempt(() => Deno.lstatSync(path))) this.#addProblem(path, cannotRead(path, error), isNamed);
      return;
    }
    if (info.isDirectory) return how === "in folder" ? undefined : this.#addFolder(path, isNamed);
    if (!isNamed && this.isOwn(path, info)) return;
    if (isRegular(path, info)) return this.#addFile(path, info, isNamed);
    if (!isNamed) return this.#addProblem(path, new VfdError(`cannot read ${path}: it is not a regular file`), false);
    this.#found++;
    this.streams.push(path);
  }

  #addFile(path: string, info: Deno.FileInfo, isNamed: boolean): void {
    this.#found++;
    const id = idOf(path, info);
    const twin = this.files.get(id);
    if (twin && (twin.isNamed || !isNamed)) return;
    const { size, mtime, ctime, birthtime } = info;
    const changedAt = mtime?.getTime() ?? Date.now();
    const stamp = `${size} ${changedAt} ${ctime?.getTime()}`;
    this.files.set(id, { path, id, stamp, size, changedAt, bornAt: birthtime?.getTime(), isNamed });
  }

  #addProblem(path: string, error: VfdError, isNamed: boolean): void {
    this.#found++;
    this.problems.push({ path, error, isNamed });
  }

  #addFolder(folder: string, isNamed: boolean): void {
    const names = new Set(this.#namesIn(folder, isNamed));
    for (const name of names) {
      if (name[0] !== "." && !isRotatedCopy(name, names)) this.#add(join(folder, name), "in folder");
    }
  }

  #addMatches(pattern: string): void {
    const { root } = parse(pattern);
    let paths = [root || "."];
    for (const step of pattern.slice(root.length).replaceAll(sep, "/").split("/").filter(Boolean)) {
      const matches = isPattern(step) ? matcherOf(step) : undefined;
      const folders = paths.filter((path) => statOf(path)?.isDirectory);
      for (const folder of folders) this.folders.add(folder);
      paths = folders.flatMap((folder) => {
        const isLiteral = !matches || statOf(join(folder, step));
        const names = isLiteral ? [step] : this.#namesIn(folder, false).filter(matches);
        return names.map((name) => join(folder, name));
      }).slice(0, FOLDER_ENTRIES);
    }
    for (const path of paths) if (!pattern.endsWith("/") || statOf(path)?.isDirectory) this.#add(path, "matched");
  }

  #namesIn(folder: string, isNamed: boolean): string[] {
    const names: string[] = [];
    try {
      for (const { name } of Deno.readDirSync(folder)) {
        if (names.length === FOLDER_ENTRIES) {
          throw new VfdError(`only ${FOLDER_ENTRIES} names in ${folder} are looked at`);
        }
        names.push(name);
      }
    } catch (error) {
      this.#addProblem(folder, cannotRead(folder, error), isNamed);
    }
    if (names.length > 0 || this.problems.at(-1)?.path !== folder) this.folders.add(folder);
    return names.sort();
  }
}
