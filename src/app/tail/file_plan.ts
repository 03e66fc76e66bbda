// What to read next, from what was known of the files and a new scan of them. Nothing here touches a disk.
// A file is known by its id, whatever it is renamed to, and a copy by what it holds.
import type { ListedFile } from "../../host/files/listing.ts";
import { basename, dirname } from "../../host/files/paths.ts";
import { isCompressed, originalNames } from "../../host/files/rotation.ts";
import type { FilePlace, SavedFile } from "../../logs/store/saved_log.ts";
import { haveSameHead } from "./file_marks.ts";

/** How long the place in a file that has gone is kept, for a copy of it that may yet turn up. */
const GONE_MS = 60_000;
/** A write changes a file's time before its size, so a time that has changed alone is believed only after this long. */
const SETTLE_MS = 200;
/** A file up to this size that changes and still has the same bytes has been rewritten, as by `job > job.log`. */
const SAME_AGAIN_BYTES = 64 * 1024;

export const START: FilePlace = { offset: 0, mark: "", isMidLine: false };

export interface KnownFile extends Readonly<SavedFile> {
  readonly file: SavedFile["file"] & Partial<ListedFile>;
  readonly goneAt?: number;
}

/** A file's text, as far as the plan needs it. */
export interface Contents {
  readonly size: number;
  /** Equal for texts that agree in their first bytes and in those before the offset. Empty at 0. */
  markAt(offset: number): string;
}

export interface Scan {
  /** What the names stand for, and the old copies of those. */
  readonly logs: readonly ListedFile[];
  readonly copies: readonly ListedFile[];
  /** The names that lead to nothing for now, whose copies may be there all the same. */
  readonly awaited: readonly string[];
  /** Files that are still open, though they are neither. */
  readonly unlisted: readonly ListedFile[];
  /** Nothing if it cannot be read. */
  contentsOf(file: KnownFile["file"]): Contents | undefined;
  readonly date: number;
  /** The date of the scan before. A file that has not changed since has no lines that could have been missed. */
  readonly since: number;
  /** At the first scan, of the logs that are new and unchanged only so many are read. */
  readonly mostOldLogs?: number;
}

export interface ReadPlan {
  /** Where several are behind, the earlier text comes first. */
  readonly known: KnownFile[];
  /** Whether lines may have been lost or are left out. */
  readonly hasLoss: boolean;
  /** Whether something can only be decided by another scan soon. */
  readonly isUnsettled: boolean;
  readonly rewritten: ListedFile[];
}

/** A file whose text is not known. */
interface Stranger {
  readonly file: ListedFile;
  /** What it was at the last scan, if it was taken for another's copy then. */
  readonly asCopy?: KnownFile;
}

function hasPlace(contents: Contents, { offset, mark }: FilePlace): boolean {
  return offset <= contents.size && contents.markAt(offset) === mark;
}

function placeAtEnd({ size, markAt }: Contents): FilePlace {
  return { offset: size, mark: markAt(size), isMidLine: false };
}

export const isGone = ({ role }: KnownFile) => role === "missing" || role === "gone";
const isCopy = ({ role }: KnownFile) => role === "copy" || role === "unsure";
const hasChanged = (before: KnownFile["file"], now: ListedFile) =>
  before.size !== now.size || before.changedAt !== now.changedAt;

/** What has become of the text that a known file had. */
function fateOf(
  { file: before, place, role, isBehind }: KnownFile,
  file: ListedFile,
  scan: Scan,
): "same" | "replaced" | "unsettled" {
  if (!hasChanged(before, file) && !isBehind) return "same";
  if (place.mark === undefined) return "replaced";
  const contents = isCompressed(file.path) ? undefined : scan.contentsOf(file);
  if (!contents) return "same";
  if (!hasPlace(contents, place)) return "replaced";
  const isSameAgain = role === "log" && before.size === place.offset && contents.size === place.offset &&
    file.changedAt > before.changedAt && !file.wasTouched && place.offset > 0 && place.offset <= SAME_AGAIN_BYTES;
  if (!isSameAgain) return "same";
  return Math.abs(scan.date - file.changedAt) < SETTLE_MS ? "unsettled" : "replaced";
}

class Planner {
  readonly known: KnownFile[] = [];
  readonly rewritten: ListedFile[] = [];
  hasLoss = false;
  isUnsettled = false;
  /** Texts that are no longer in their files, and files whose texts are not known. */
  #lost: KnownFile[] = [];
  readonly #strangers: Stranger[] = [];
  readonly #logIds: Set<string>;

  constructor(before: readonly KnownFile[], private readonly scan: Scan) {
    this.#logIds = new Set(scan.logs.map(({ id }) => id));
    const present = new Map([...scan.unlisted, ...scan.copies, ...scan.logs].map((file) => [file.id, file]));
    const taken = new Set<string>();
    // One that was missing for a moment has its place again, unless its file has another text by now.
    for (const entry of before.toSorted((a, b) => Number(isGone(a)) - Number(isGone(b)))) {
      const file = taken.has(entry.file.id) ? undefined : present.get(entry.file.id);
      if (file) this.#follow(entry, file);
      else if (!isCopy(entry) && entry.role !== "refused") this.#lost.push(entry);
      taken.add(entry.file.id);
    }
    for (const file of present.values()) if (!taken.has(file.id)) this.#strangers.push({ file });
    this.#identifyStrangers();
    for (const entry of this.#lost) this.#giveUp(entry);
  }

  get #isFirstScan(): boolean {
    return this.scan.mostOldLogs !== undefined;
  }

  #roleOf({ id }: ListedFile): "log" | "rotated" {
    return this.#logIds.has(id) ? "log" : "rotated";
  }

  #follow(entry: KnownFile, file: ListedFile): void {
    if (isCopy(entry)) return void this.#strangers.push({ file, asCopy: entry });
    if (entry.role === "refused" && entry.file.stamp === file.stamp) return void this.known.push(entry);
    const fate = fateOf(entry, file, this.scan);
    const role = this.#roleOf(file);
    if (fate === "replaced") {
      this.#lost.push(entry);
      this.#strangers.push({ file });
      if (role === "log") this.rewritten.push(file);
    } else if (fate === "unsettled") {
      this.isUnsettled = true;
      this.known.push(entry);
    } else {
      const isBehind = entry.isBehind || entry.role === "refused" || file.size !== entry.file.size;
      this.known.push({ ...entry, role, file, isBehind, logPath: role === "log" ? file.path : entry.logPath });
    }
  }

  #identifyStrangers(): void {
    const { mostOldLogs = Infinity, since, logs, awaited } = this.scan;
    const strangers = this.#strangers.sort(({ file: a }, { file: b }) =>
      a.changedAt - b.changedAt || a.path.length - b.path.length
    );
    const earlier = [...this.#lost, ...this.known].map(({ logPath }) => logPath);
    const logPaths = [...logs.map(({ path }) => path), ...awaited, ...earlier];
    let paths: Map<string, string[]> | undefined;
    const pathsNamed = (name: string) => (paths ??= Map.groupBy(new Set(logPaths), (path) => basename(path))).get(name);
    const tooOld = new Set(logs.toSorted((a, b) => b.changedAt - a.changedAt).slice(mostOldLogs));
    for (const { file, asCopy } of strangers) {
      const originals = originalNames(basename(file.path)).flatMap((name) => pathsNamed(name) ?? []);
      if (originals.length > 0 && this.#takeAsCopy({ file, asCopy }, originals)) continue;
      const role = this.#roleOf(file);
      // Rotation may move a copy into a folder below its log's.
      const logPath = role === "log" ? file.path : originals.find((path) => isWithin(file.path, dirname(path)));
      const isNews = asCopy !== undefined || file.changedAt >= since;
      const isRead = logPath !== undefined && (isNews || (role === "log" && !tooOld.has(file)));
      const place = isRead ? START : { offset: file.size, mark: undefined, isMidLine: false };
      this.known.push({ role, file, logPath: logPath ?? file.path, place, isBehind: isRead });
      if (!isRead && role === "log" && file.size > 0) this.hasLoss = true;
    }
  }

  /** True if it has a text that is known already, under one of these paths, or if that cannot be told yet. */
  #takeAsCopy({ file, asCopy }: Stranger, originals: readonly string[]): boolean {
    const lost = this.#lost.filter(({ logPath, place }) => originals.includes(logPath) && place.mark !== undefined);
    const isRecent = asCopy !== undefined || file.changedAt >= this.scan.since;
    if (!isRecent && !lost.some(({ isBehind }) => isBehind)) return false;
    const keepAs = (role: "copy" | "unsure") => {
      this.known.push({ role, file, logPath: originals[0], place: START, isBehind: false });
      return true;
    };
    const unchangedRole = asCopy && !hasChanged(asCopy.file, file) ? asCopy.role : undefined;
    if (unchangedRole === "copy" && lost.every(({ role }) => role === "gone")) return keepAs("copy");
    const relatives = this.known.filter((other) => originals.includes(other.logPath) && !isCopy(other));
    // Until compression is over, the plain file is still there.
    if (isRecent && relatives.some((other) => `${other.file.path}.gz` === file.path)) return keepAs("unsure");
    const contents = this.scan.contentsOf(file);
    if (contents && this.#inherit(file, contents, lost, isRecent)) return true;
    if (unchangedRole === "copy") return keepAs("copy");
    // Compression keeps the time, so this one has lines that were written while vfd was stopped.
    const isUnknown = !contents && !lost.some((entry) => entry.file.changedAt === file.changedAt);
    if (isUnknown && isRecent && isCompressed(file.path) && this.#isFirstScan) this.hasLoss = true;
    const isLive = ({ role, file: { id } }: KnownFile) =>
      role === "log" || this.scan.unlisted.some((other) => other.id === id);
    const sources = relatives
      .filter((other) => (asCopy || isLive(other)) && !isCompressed(other.file.path))
      .filter((other) => file.changedAt >= (other.file.bornAt ?? 0))
      .map(({ file, place }) => ({ place, theirs: this.scan.contentsOf(file) }));
    const whole = contents && placeAtEnd(contents);
    if (whole && sources.some(({ theirs }) => theirs && hasPlace(theirs, whole))) return keepAs("copy");
    // Rotation may have gone on since the listing was made.
    const hasMovedOn = !contents || sources.some(({ place, theirs }) => !theirs || !hasPlace(theirs, place));
    if (!hasMovedOn || !isRecent) return false;
    // If one that cannot be read had lines of its own, its log is missing, and that is the loss.
    if (unchangedRole && asCopy?.file.path === file.path) return !contents && keepAs("copy");
    this.isUnsettled = true;
    return keepAs("unsure");
  }

  /** True if it has one of the texts that are lost, so that it takes over the place in that. */
  #inherit(file: ListedFile, contents: Contents, lost: KnownFile[], isRecent: boolean): boolean {
    const holds = ({ place, file: { changedAt, size } }: KnownFile) => {
      // Where nothing has been read yet, only size and time tell. Compression keeps the time.
      if (place.offset === 0) return contents.size >= size && (isRecent || changedAt === file.changedAt);
      return hasPlace(contents, place);
    };
    const heir = lost.sort((a, b) => b.place.offset - a.place.offset).find(holds);
    const whole = placeAtEnd(contents);
    // The last lines before a truncation may have come too late for the copy.
    const isCutShort = ({ place: { offset, mark } }: KnownFile) =>
      offset > contents.size && haveSameHead(mark!, whole.mark!);
    const source = heir ?? lost.find((entry) => !isGone(entry) && isCutShort(entry));
    if (!source) return false;
    this.#lost = this.#lost.filter((entry) => entry !== source);
    const role = this.#roleOf(file);
    const logPath = role === "log" ? file.path : source.logPath;
    this.known.push({ role, file, logPath, place: heir?.place ?? whole, isBehind: heir !== undefined });
    return true;
  }

  /** A listing is not made in an instant, so it takes a second scan to be sure that there is no copy. */
  #giveUp(entry: KnownFile): void {
    const { role, goneAt = this.scan.date, isBehind, place } = entry;
    const mayHaveHadMore = role === "log" || role === "missing" || (role !== "gone" && isBehind);
    const isSure = role === "missing" || this.#isFirstScan;
    if (mayHaveHadMore && isSure) this.hasLoss = true;
    if (mayHaveHadMore && !isSure) this.isUnsettled = true;
    if (this.scan.date - goneAt > GONE_MS || place.mark === undefined && !this.isUnsettled) return;
    this.known.push({ ...entry, role: mayHaveHadMore && !isSure ? "missing" : "gone", goneAt });
  }
}

function isWithin(path: string, folder: string): boolean {
  return dirname(path) === folder || dirname(dirname(path)) === folder;
}

export function planReads(before: readonly KnownFile[], scan: Scan): ReadPlan {
  const { known, hasLoss, isUnsettled, rewritten } = new Planner(before, scan);
  const rank = ({ role }: KnownFile) => Number(role === "log");
  known.sort((a, b) => rank(a) - rank(b) || a.file.changedAt - b.file.changedAt);
  return { known, hasLoss, isUnsettled, rewritten };
}
