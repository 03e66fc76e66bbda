// The files that names, folders and patterns stand for at this moment. Nothing is opened but folders.
import { dirname, join, normalize, parse } from "node:path";
import { VfdError } from "../../errors.ts";
import { FOLDER_ENTRIES, SEARCHED_FOLDERS } from "../../limits.ts";
import { attempt } from "../system_errors.ts";
import { cannotRead, statOf } from "./files.ts";
import { alternativesOf, ANY_DEPTH, exclusionOf, isPattern, matcherOf, stepsOf } from "./glob.ts";
import { isCompressed, isRotatedCopy, originalNames } from "./rotation.ts";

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

export interface FileFailure {
  readonly path: string;
  readonly error: VfdError;
  readonly isNamed: boolean;
}

export function listedFile(path: string, info: Deno.FileInfo, isNamed: boolean): ListedFile {
  const { dev, ino, size, mtime, ctime, birthtime } = info;
  // Some systems have no such number, or one too long to be exact.
  const id = Number.isSafeInteger(ino) ? `${dev}:${ino}` : `${dev}:${ino}:${path}`;
  const changedAt = mtime?.getTime() ?? Date.now();
  const stamp = `${size} ${changedAt} ${ctime?.getTime()}`;
  return { path, id, stamp, size, changedAt, bornAt: birthtime?.getTime(), isNamed };
}

export const isExclusion = (name: string) => name.startsWith("!") && !statOf(name);

/** Files of the kernel's, such as /proc/kmsg, call themselves empty and can only be read as streams. */
function isRegular(path: string, { isFile, size }: Deno.FileInfo): boolean {
  return isFile && !(size === 0 && /^\/(proc|sys)\//.test(path));
}

export class Listing {
  /** By id, in the order of the names. */
  readonly files = new Map<string, ListedFile>();
  /** The pipes and devices that were named. */
  readonly streams: string[] = [];
  readonly problems: FileFailure[] = [];
  /** The folders and patterns that have brought in nothing. */
  readonly empty: FileFailure[] = [];
  /** Where a change could make the listing different. */
  readonly folders = new Set<string>();
  readonly listedAt = Date.now();
  #found = 0;
  readonly #exclusions: ((path: string) => boolean)[];
  /** What each folder that has been read holds. */
  readonly #entries = new Map<string, Deno.DirEntry[]>();

  /** `isOwn` tells the files that vfd writes, which no folder or pattern brings in. */
  constructor(names: readonly string[], private readonly isOwn: (path: string, info: Deno.FileInfo) => boolean) {
    this.#exclusions = names.filter(isExclusion).map((name) => exclusionOf(name.slice(1)));
    for (const name of names.filter((name) => !isExclusion(name))) {
      const found = this.#found;
      const isGlob = isPattern(name) && !statOf(name);
      if (isGlob) alternativesOf(name).forEach((pattern) => this.#addMatches(pattern));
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

  /** By id: the old copies that lie beside the files, are not among them, and could be read. */
  findRotated(): Map<string, ListedFile> {
    const paths = new Set(this.files.values().map(({ path }) => normalize(path)));
    const beside = [...new Set(paths.values().map((path) => dirname(path)))].flatMap((folder) =>
      (attempt(() => this.#entriesOf(folder)) ?? []).map(({ name }) => join(folder, name))
    );
    const copies = beside.filter((path) => !isCompressed(path) && originalNames(path).some((each) => paths.has(each)));
    const listed = copies.flatMap((path) => {
      const info = attempt(() => Deno.statSync(path));
      return info?.isFile ? [listedFile(path, info, false)] : [];
    });
    return new Map(listed.filter(({ id }) => !this.files.has(id)).map((file) => [file.id, file]));
  }

  #add(path: string, how: "named" | "matched" | "in folder"): void {
    const isNamed = how === "named";
    if (!isNamed && this.#exclusions.some((excludes) => excludes(path))) return;
    let info;
    try {
      info = Deno.statSync(path);
    } catch (error) {
      if (isNamed || attempt(() => Deno.lstatSync(path))) this.#addProblem(path, cannotRead(path, error), isNamed);
      else if (path.includes("\ufffd")) {
        this.#addProblem(path, new VfdError(`cannot read ${path}: its name is not UTF-8`), false);
      }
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
    const file = listedFile(path, info, isNamed);
    const twin = this.files.get(file.id);
    if (!twin || (isNamed && !twin.isNamed)) this.files.set(file.id, file);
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
    for (const step of stepsOf(pattern.slice(root.length))) {
      const folders = paths.filter((path) => statOf(path)?.isDirectory);
      for (const folder of folders) this.folders.add(folder);
      paths = step === ANY_DEPTH ? this.#withSubfolders(folders, pattern) : this.#matching(folders, step);
    }
    for (const path of paths) if (!pattern.endsWith("/") || statOf(path)?.isDirectory) this.#add(path, "matched");
  }

  #matching(folders: readonly string[], step: string): string[] {
    const matches = isPattern(step) ? matcherOf(step) : undefined;
    return folders.flatMap((folder) => {
      const isLiteral = !matches || statOf(join(folder, step));
      const names = isLiteral ? [step] : this.#namesIn(folder, false).filter(matches);
      return names.map((name) => join(folder, name));
    }).slice(0, FOLDER_ENTRIES);
  }

  /** The nearest first. It follows no link, and enters no hidden folder. */
  #withSubfolders(folders: readonly string[], pattern: string): string[] {
    const found = new Set(folders);
    for (const folder of found) {
      for (const { name, isDirectory } of attempt(() => this.#entriesOf(folder)) ?? []) {
        if (isDirectory && name[0] !== ".") found.add(join(folder, name));
      }
      if (found.size <= SEARCHED_FOLDERS) continue;
      this.#addProblem(
        pattern,
        new VfdError(`only the first ${SEARCHED_FOLDERS} folders of ${pattern} are read`),
        false,
      );
      break;
    }
    return [...found].slice(0, SEARCHED_FOLDERS);
  }

  #namesIn(folder: string, isNamed: boolean): string[] {
    try {
      const entries = this.#entriesOf(folder);
      this.folders.add(folder);
      const isCut = entries.length === FOLDER_ENTRIES;
      if (isCut) {
        this.#addProblem(folder, new VfdError(`only ${FOLDER_ENTRIES} names in ${folder} are looked at`), isNamed);
      }
      return entries.map(({ name }) => name);
    } catch (error) {
      this.#addProblem(folder, cannotRead(folder, error), isNamed);
      return [];
    }
  }

  #entriesOf(folder: string): Deno.DirEntry[] {
    const entries = this.#entries.get(folder) ??
      Iterator.from(Deno.readDirSync(folder)).take(FOLDER_ENTRIES).toArray().sort((a, b) => a.name < b.name ? -1 : 1);
    this.#entries.set(folder, entries);
    return entries;
  }
}
