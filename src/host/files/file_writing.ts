// Writing files so that a kill or a full disk harms nothing that was there, and leaves nothing behind.
import { basename, dirname, join, resolve } from "node:path";
import { VfdError } from "../../errors.ts";
import type { Chunks } from "../../text/lines.ts";
import { cleanup } from "../cleanup.ts";
import { attempt, cannot } from "../system_errors.ts";
import { isRunning } from "../processes.ts";
import { readChunks, writeAll, writeAllSync } from "../streams.ts";
import { namesIn, statOf } from "./files.ts";

export const OWNER_ONLY = 0o600;

const encoder = new TextEncoder();

/** A file that is written as things happen, so that all of it so far survives a kill. A pipe or a device `mayBlock`. */
export function openJournal(path: string): { write(text: string): Promise<void> | void; mayBlock: boolean } {
  const fail = (error: unknown): never => {
    throw cannot(`write ${path}`, error);
  };
  const info = statOf(path);
  if (info && !info.isFile && !info.isDirectory) {
    let opening: Promise<Deno.FsFile> | undefined;
    const open = () => opening ??= Deno.open(path, { write: true });
    return { mayBlock: true, write: (text) => open().then((file) => writeAll(file, encoder.encode(text))).catch(fail) };
  }
  let file: Deno.FsFile;
  let size = 0;
  try {
    file = Deno.openSync(path, { write: true, create: true, truncate: true });
  } catch (error) {
    fail(error);
  }
  const write = (text: string) => {
    try {
      writeAllSync(file, encoder.encode(text));
      size += text.length;
    } catch (error) {
      // Half a line would spoil the whole lines before it.
      attempt(() => file.truncateSync(size));
      fail(error);
    }
  };
  return { mayBlock: false, write };
}

/** A link is saved through, not replaced, even if its file is not there yet. */
export function targetOf(path: string): string {
  return attempt(() => Deno.realPathSync(path)) ?? attempt(() => resolve(dirname(path), Deno.readLinkSync(path))) ??
    path;
}

function draftOf(target: string, pid = Deno.pid): string {
  return join(dirname(target), `.${basename(target)}.${pid}.tmp`);
}

/** A file beside the target that has no name, and so goes with the process however that ends. */
function openNameless(target: string): Deno.FsFile {
  const file = Deno.openSync(draftOf(target), { read: true, write: true, createNew: true });
  Deno.removeSync(draftOf(target));
  return file;
}

export function removeStaleDrafts(target: string): void {
  for (const name of namesIn(dirname(target))) {
    const pid = Number(/\.(\d+)\.tmp$/.exec(name)?.[1]);
    const isStale = pid && name === basename(draftOf(target, pid)) && (pid === Deno.pid || !isRunning(pid));
    if (isStale) attempt(() => Deno.removeSync(draftOf(target, pid)));
  }
}

/** Finds out before a long run that its result could not be saved. */
export function checkSavable(path: string): void {
  try {
    const info = statOf(path);
    if (info?.isDirectory) throw new VfdError(`cannot save ${path}: it is a directory`);
    if (info && !info.isFile) return;
    removeStaleDrafts(targetOf(path));
    openNameless(targetOf(path)).close();
  } catch (error) {
    throw cannot(`save ${path}`, error);
  }
}

/** Makes a renaming last. Not every file system can. */
async function syncFolder(folder: string): Promise<void> {
  using file = await Deno.open(folder);
  await file.sync();
}

/** After a failure or a power cut, the file has all of the old content or all of the new. */
export async function replaceFile(target: string, content: Chunks, mode?: number): Promise<void> {
  const draft = draftOf(target);
  try {
    {
      using file = await Deno.open(draft, { write: true, createNew: true, mode });
      for await (const chunk of content) await writeAll(file, chunk);
      await file.sync();
    }
    await Deno.rename(draft, target);
  } finally {
    attempt(() => Deno.removeSync(draft));
  }
  await syncFolder(dirname(target)).catch(() => {});
}

/** Writes all or nothing: a failure leaves whatever was there. */
export async function saveFile(path: string, parts: Iterable<Uint8Array>): Promise<void> {
  const target = targetOf(path);
  const isDevice = statOf(target)?.isFile === false;
  cleanup.extendDeadline();
  try {
    using file = isDevice ? await Deno.open(target, { write: true }) : openNameless(target);
    for (const part of parts) {
      cleanup.extendDeadline();
      await writeAll(file, part);
    }
    if (isDevice) return;
    // Only a file with a name can take the target's place. It has one for no longer than this copy takes.
    await file.seek(0, Deno.SeekMode.Start);
    await replaceFile(target, readChunks(file));
  } catch (error) {
    throw cannot(`save ${path}`, error);
  }
}
