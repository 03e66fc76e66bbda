// Opening what the user names, and checking that no output is an input.
import fs from "node:fs";
import { basename, resolve } from "node:path";
import { UsageError, VfdError } from "../../errors.ts";
import { IMAGE_BYTES } from "../../limits.ts";
import { attempt, cannot, causeOf } from "../system_errors.ts";
import { offsetOf } from "../libc.ts";
import { readChunks, STDERR, STDIN, STDOUT } from "../streams.ts";

export const STDIN_PATH = "/dev/stdin";

const READ_HINTS = {
  ENOENT: "Check the path.",
  EISDIR: "Name a file inside it.",
  EACCES: 'Run vfd as a user who may read it; system logs often belong to the group "adm".',
};

type FileInfo = Pick<Deno.FileInfo, "isFile" | "isDirectory" | "isFifo" | "isCharDevice" | "size" | "mtime"> & FileId;

function statOfDescriptor(descriptor: number): FileInfo {
  const stats = fs.fstatSync(descriptor);
  const { dev, ino, size, mtime } = stats;
  const kind = { isFile: stats.isFile(), isDirectory: stats.isDirectory(), isFifo: stats.isFIFO() };
  return { ...kind, isCharDevice: stats.isCharacterDevice(), dev, ino, size, mtime };
}

/** Standard input is asked directly, since its name is not there on every system. */
export function statOf(path: string): FileInfo | undefined {
  return attempt(() => path === STDIN_PATH ? statOfDescriptor(STDIN) : Deno.statSync(path));
}

/** In order. None if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  return attempt(() => fs.readdirSync(folder).sort()) ?? [];
}

type FileId = Pick<Deno.FileInfo, "dev" | "ino">;

export function isSameFile(a: FileId | undefined, b: FileId | undefined): boolean {
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}

export function cannotRead(path: string, error: unknown): VfdError {
  return cannot(`read ${path}`, error, READ_HINTS);
}

/**
 * Throws unless the path can be read. It does not open a pipe, which would wait for a writer. `ifText` is the hint for
 * a name that is not there and looks more like text than a path.
 */
export function checkReadable(path: string, ifText?: string): Deno.FileInfo {
  try {
    const info = Deno.statSync(path);
    if (info.isDirectory) throw Object.assign(new Error(), { code: "EISDIR" });
    if (info.isFile) Deno.openSync(path).close();
    return info;
  } catch (error) {
    const isText = ifText && !/^[.~]*\/|\.\w{1,5}$|^\S*\/\S*$/.test(path);
    throw cannot(`read ${path}`, error, isText ? { ...READ_HINTS, ENOENT: `Check the path. ${ifText}` } : READ_HINTS);
  }
}

export async function* readFileChunks(path: string): AsyncGenerator<Uint8Array> {
  const { isCharDevice } = checkReadable(path);
  try {
    const port = isCharDevice ? (await import("../ports/serial_input.ts")).readSerialDevice(path) : undefined;
    if (port) return yield* port;
    using file = await Deno.open(path);
    yield* readChunks(file);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** A way to read standard input again and again from where it is now, if it is a file. */
export function stdinAsFile(): (() => AsyncGenerator<Uint8Array>) | undefined {
  const start = statOf(STDIN_PATH)?.isFile ? offsetOf(STDIN) : undefined;
  if (start === undefined) return undefined;
  return () => {
    let position = start;
    const read = (buffer: Uint8Array) => {
      const length = fs.readSync(STDIN, buffer, 0, buffer.length, position);
      position += length;
      return Promise.resolve(length || null);
    };
    return readChunks({ read });
  };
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

export function isStdoutFile(): boolean {
  return Boolean(attempt(() => statOfDescriptor(STDOUT))?.isFile);
}

/** As after `2>&1`, or on one terminal. */
export function isStderrStdout(): boolean {
  return isSameFile(attempt(() => statOfDescriptor(STDOUT)), attempt(() => statOfDescriptor(STDERR)));
}

/** Gives what tells the files that this run writes: those at the paths, and its standard output and errors. */
export function ownFileTest(paths: readonly string[]): (path: string, info: FileId) => boolean {
  const streams = [STDOUT, STDERR].map((descriptor) => attempt(() => statOfDescriptor(descriptor)));
  const names = new Map(paths.map((path) => [basename(path), path]));
  return (path, info) => {
    const own = names.get(basename(path));
    return streams.some((stream) => isSameFile(stream, info)) || (own !== undefined && isSameFile(statOf(own), info));
  };
}

/** Passing a file on to itself would never end. */
export function checkIsNotStdout(inputs: readonly string[]): void {
  const output = attempt(() => statOfDescriptor(STDOUT));
  const same = output?.isFile && inputs.find((path) => isSameFile(statOf(path), output));
  if (!same) return;
  const name = same === STDIN_PATH ? "standard input" : same;
  throw new UsageError(`--tee would write into its own input, ${name}`, "Send the output to another file.");
}
