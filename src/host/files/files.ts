// Opening what the user names, and writing files without harming others.
import { fstatSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError, VfdError } from "../../errors.ts";
import { IMAGE_BYTES } from "../../limits.ts";
import { attempt, cannot, causeOf } from "../errors.ts";
import { IS_LINUX } from "../libc.ts";
import { readChunks, STDOUT, writeAll, writeAllSync } from "../streams.ts";

export const STDIN_PATH = "/dev/stdin";

const READ_HINTS = {
  ENOENT: "Check the path.",
  EISDIR: "Name a file inside it.",
  EACCES: 'Run vfd as a user who may read it; system logs often belong to the group "adm".',
};

export function statOf(path: string): Deno.FileInfo | undefined {
  return attempt(() => Deno.statSync(path));
}

type FileId = Pick<Deno.FileInfo, "dev" | "ino">;

export function isSameFile(a: FileId | undefined, b: FileId | undefined): boolean {
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

/** Throws unless the path can be read. It does not open a pipe, which would wait for a writer. */
export function checkReadable(path: string): Deno.FileInfo {
  try {
    const info = Deno.statSync(path);
    if (info.isDirectory) throw Object.assign(new Error(), { code: "EISDIR" });
    if (info.isFile) Deno.openSync(path).close();
    return info;
  } catch (error) {
    throw cannot(`read ${path}`, error, READ_HINTS);
  }
}

export async function* readFileChunks(path: string): AsyncGenerator<Uint8Array> {
  checkReadable(path);
  try {
    using file = await Deno.open(path);
    yield* readChunks(file);
  } catch (error) {
    throw cannot(`read ${path}`, error, READ_HINTS);
  }
}

/** Linux opens a redirected file afresh under this name; elsewhere the two would share one position. */
export function canRereadStdin(): boolean {
  if (!IS_LINUX || !statOf(STDIN_PATH)?.isFile) return false;
  return attempt(() => {
    Deno.openSync(STDIN_PATH).close();
    return /^pos:\s*0$/m.test(Deno.readTextFileSync("/proc/self/fdinfo/0"));
  }) ?? false;
}

/** An image that a script names. The error says what is wrong with "it". */
export async function readImageFile(path: string, folder: string): Promise<Uint8Array> {
  try {
    const file = resolve(folder, path);
    const { isFile, size } = await Deno.stat(file);
    if (!isFile) throw new VfdError("it is not a file");
    if (size > IMAGE_BYTES) throw new VfdError(`it is larger than the limit of ${IMAGE_BYTES} bytes`);
    return await Deno.readFile(file);
  } catch (error) {
    throw error instanceof VfdError ? error : new VfdError(causeOf(error));
  }
}

/** Refuses an output that is an input, under any name. */
export function checkIsNotInput(option: string, path: string, input: string): void {
  const output = statOf(path);
  if (!output?.isFile || !isSameFile(statOf(input), output)) return;
  throw new UsageError(`${option} ${path} would overwrite its own input`, "Choose another file.");
}

/** Passing a file on to itself would never end. */
export function checkIsNotStdout(inputs: readonly string[]): void {
  const output = attempt(() => fstatSync(STDOUT));
  const same = output?.isFile() && inputs.find((path) => isSameFile(statOf(path), output));
  if (!same) return;
  const name = same === STDIN_PATH ? "standard input" : same;
  throw new UsageError(`--tee would write into its own input, ${name}`, "Send the output to another file.");
}

/** A file that is written as things happen, so that all of it so far survives a kill. */
export function openJournal(path: string): (text: string) => void {
  const guarded = <T>(task: () => T) => {
    try {
      return task();
    } catch (error) {
      throw cannot(`write ${path}`, error);
    }
  };
  const file = guarded(() => Deno.openSync(path, { write: true, create: true, truncate: true }));
  let size = 0;
  return (text) =>
    guarded(() => {
      try {
        writeAllSync(file, text);
        size += text.length;
      } catch (error) {
        // Half a line would spoil the whole lines before it.
        attempt(() => file.truncateSync(size));
        throw error;
      }
    });
}

/** A link is saved through, not replaced. */
function targetOf(path: string): { target: string; draft: string } {
  const target = attempt(() => Deno.realPathSync(path)) ?? path;
  return { target, draft: join(dirname(target), `.${basename(target)}.${Deno.pid}.tmp`) };
}

/** Finds out before a long run that its result could not be saved. */
export function checkSavable(path: string): void {
  try {
    const info = statOf(path);
    if (info?.isDirectory) throw new VfdError(`cannot save ${path}: it is a directory`);
    if (info && !info.isFile) return;
    const { draft } = targetOf(path);
    Deno.openSync(draft, { write: true, createNew: true }).close();
    Deno.removeSync(draft);
  } catch (error) {
    throw cannot(`save ${path}`, error);
  }
}

/** Writes all or nothing: a failure leaves whatever was there. */
export async function saveFile(path: string, parts: Iterable<Uint8Array>, lastResorts: Set<() => void>): Promise<void> {
  const { target, draft } = targetOf(path);
  const isDevice = statOf(target)?.isFile === false;
  const discard = () => attempt(() => Deno.removeSync(draft));
  lastResorts.add(discard);
  try {
    using file = await Deno.open(isDevice ? target : draft, { write: true, createNew: !isDevice });
    for (const part of parts) await writeAll(file, part);
    if (!isDevice) await Deno.rename(draft, target);
  } catch (error) {
    discard();
    throw cannot(`save ${path}`, error);
  }
}
