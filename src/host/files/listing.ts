// The files that names, folders and patterns stand for at this moment. Nothing is opened but folders.
import { basename, dirname, join, normalize, parse } from "node:path";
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
  /** Set if its time of change is its time of access too, as after `touch`. */
  readonly wasTouched?: boolean;
  /** False if a folder or a pattern brought it in. */
  readonly isNamed: boolean;
}

export interface FileFailure {
  readonly path: string;
  readonly error: VfdError;
  readonly isNamed: boolean;
}

export function listedFile(path: string, info: Deno.FileInfo, isNamed: boolean): ListedFile {
  const { dev, ino, size, atime, mtime, ctime, birthtime } = info;
  // A device may have another number after a boot, and a new file that of a deleted one, but each has its own birth.
  const number = `${birthtime?.getTime() || dev}:${ino}`;
  // Some systems have no such number, or one too long to be exact.
  const id = Number.isSafeInteger(ino) ? number : `${number}:${path}`;
  const changedAt = mtime?.getTime() ?? Date.now();
  const stamp = `${size} ${changedAt} ${ctime?.getTime()}`;
  return {
    path,
    id,
    stamp,
    size,
    changedAt,
    bornAt: birthtime?.getTime(),
    wasTouched: atime?.getTime() === changedAt,
    isNamed,
  };
}

const isVisible = (name: string) => name[0] !== ".";

export const isExclusion = (name: string) => name.startsWith("!") && !statOf(name);

/** Files of the kernel's, such as /proc/kmsg, call themselves empty and can only be read as streams. */
function isRegular(path: string, { isFile, size }: Deno.FileInfo): boolean {
  return isFile && !(size === 0 && /^\/(proc|sys)\//.test(path));
}

interface ListingOptions {
  /** Tells the files that vfd writes, which no folder or pattern brings in. */
  readonly isOwn?: (path: string, info: Deno.FileInfo) => boolean;
  /** Set if it is enough to know that a folder or a pattern brings in some file. */
  readonly stopsAtMatch?: boolean;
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
  #hasMatch = false;
  /** Where logs have been looked for, and by which names. */
  readonly #searches: { readonly folder: string; matches(name: string): boolean }[] = [];
  #rotatedAway: string[] = [];
  readonly #exclusions: ((path: string) => boolean)[];
  /** What the first steps of a pattern lead to, which its alternatives share. */
  readonly #foldersByPrefix = new Map<string, string[]>();
  /** What each folder that has been read holds. */
  readonly #entries = new Map<string, Deno.DirEntry[]>();

  constructor(names: readonly string[], private readonly options: ListingOptions = {}) {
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

  /** The logs that are not there to be read, though their copies may be. */
  get awaited(): string[] {
    return [...this.problems.map(({ path }) => path), ...this.#rotatedAway];
  }

  /** Also awaits each log that a folder or a pattern would bring in, if rotation had left more of it than a copy. */
  awaitRotatedAway(): void {
    const paths = this.#searches.flatMap(({ folder, matches }) => {
      const names = this.#nameSetOf(folder);
      const originals = [...names].flatMap((name) => isRotatedCopy(name, names) ? originalNames(name)[0] ?? [] : []);
      return originals.filter((name) => matches(name) && !names.has(name)).map((name) => join(folder, name));
    });
    this.#rotatedAway = paths.filter((path) => !this.#isExcluded(path));
  }

  /** False for anything but a folder that has been listed. */
  hasSubfolders(folder: string): boolean {
    return this.#entries.get(folder)?.some(({ isDirectory }) => isDirectory) ?? false;
  }

  /** The old copies of the files, of missing and of `earlier` ones, beside them or in another folder that has been listed. */
  findRotated(earlier: readonly string[]): ListedFile[] {
    const paths = new Set([...this.files.values().map(({ path }) => path), ...this.awaited, ...earlier]);
    const logNames = new Set(paths.values().map((path) => basename(path)));
    const folders = new Set([...paths.values().map((path) => dirname(path)), ...this.#entries.keys()].map(normalize));
    const copies = [...folders].flatMap((folder) => {
      const names = this.#nameSetOf(folder);
      // A packed copy is not whole until the plain one has gone.
      const isWhole = (name: string) => !isCompressed(name) || !names.has(name.replace(/\.\w+$/, ""));
      const isCopy = (name: string) => originalNames(name).some((original) => logNames.has(original)) && isWhole(name);
      return [...names].filter(isCopy).map((name) => join(folder, name));
    });
    const listed = copies.flatMap((path) => {
      const info = attempt(() => Deno.statSync(path));
      return info?.isFile ? [listedFile(path, info, false)] : [];
    });
    return listed.filter(({ id }) => !this.files.has(id));
  }

  #add(path: string, how: "named" | "matched" | "in folder"): void {
    if (this.#hasMatch && this.options.stopsAtMatch) return;
    const isNamed = how === "named";
    // The plain one beside it has its lines, and may be being packed.
    const isGzipTwin = how === "matched" && path.endsWith(".gz") && statOf(path.slice(0, -".gz".length));
    if (!isNamed && (isGzipTwin || this.#isExcluded(path))) return;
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
    if (!isNamed && this.options.isOwn?.(path, info)) return;
    if (isRegular(path, info)) return this.#addFile(path, info, isNamed);
    if (!isNamed) return this.#addProblem(path, new VfdError(`cannot read ${path}: it is not a regular file`), false);
    this.#found++;
    this.streams.push(path);
  }

  #nameSetOf(folder: string): Set<string> {
    return new Set(attempt(() => this.#entriesOf(folder).map(({ name }) => name)));
  }

  #isExcluded(path: string): boolean {
    return this.#exclusions.some((excludes) => excludes(path));
  }

  #addFile(path: string, info: Deno.FileInfo, isNamed: boolean): void {
    this.#found++;
    this.#hasMatch ||= !isNamed;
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
    this.#searches.push({ folder, matches: isVisible });
    for (const name of names) {
      if (isVisible(name) && !isRotatedCopy(name, names)) this.#add(join(folder, name), "in folder");
    }
  }

  #addMatches(pattern: string): void {
    const { root } = parse(pattern);
    let paths = [root || "."];
    let prefix = root;
    const steps = stepsOf(pattern.slice(root.length));
    for (const [index, step] of steps.entries()) {
      const folders = this.#foldersByPrefix.get(prefix) ?? paths.filter((path) => statOf(path)?.isDirectory);
      this.#foldersByPrefix.set(prefix, folders);
      for (const folder of folders) this.folders.add(folder);
      prefix += `/${step}`;
      if (index === steps.length - 1 && step !== ANY_DEPTH && !pattern.endsWith("/")) {
        const matches = matcherOf(step);
        for (const folder of folders) this.#searches.push({ folder, matches });
      }
      const isDone = this.#foldersByPrefix.has(prefix) && step === ANY_DEPTH;
      if (isDone) paths = this.#foldersByPrefix.get(prefix)!;
      else paths = step === ANY_DEPTH ? this.#withSubfolders(folders, pattern) : this.#matching(folders, step);
    }
    for (const path of paths) if (!pattern.endsWith("/") || statOf(path)?.isDirectory) this.#add(path, "matched");
  }

  #matching(folders: readonly string[], step: string): string[] {
    const isWild = isPattern(step);
    const matches = matcherOf(step);
    return folders.flatMap((folder) => {
      // What has been listed need not be asked for again.
      const has = this.#entries.has(folder) && !/^\.\.?$/.test(step)
        ? this.#entriesOf(folder).some(({ name }) => name === step)
        : !isWild || statOf(join(folder, step));
      if (has) return [join(folder, step)];
      const names = isWild ? this.#namesIn(folder, false).filter(matches) : [];
      return names.map((name) => join(folder, name)).filter((path) => !this.#isExcluded(path));
    }).slice(0, FOLDER_ENTRIES);
  }

  /** The nearest first. It follows no link, and enters no hidden folder. */
  #withSubfolders(folders: readonly string[], pattern: string): string[] {
    const found = new Set(folders);
    for (const folder of found) {
      for (const { name, isDirectory } of attempt(() => this.#entriesOf(folder)) ?? []) {
        if (isDirectory && name[0] !== "." && !this.#isExcluded(join(folder, name))) found.add(join(folder, name));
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
