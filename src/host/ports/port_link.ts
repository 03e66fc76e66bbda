// The path at which programs find a virtual port.
import { basename, dirname, join } from "node:path";
import { VfdError } from "../../errors.ts";
import { attempt } from "../system_errors.ts";

const PTY_NAME = /^\/dev\/(pts\/|ttys)\d+$/;

/**
 * Makes the link, replacing only one that an earlier run left behind. Pty numbers are reused, so where a link points
 * proves nothing: a locked file beside it says whose it is, and whether that run is still alive. It gives
 * what removes both.
 */
export function linkPort(path: string, device: string): () => void {
  const notePath = join(dirname(path), `.${basename(path)}.vfd`);
  const target = attempt(() => Deno.readLinkSync(path));
  const exists = attempt(() => Deno.lstatSync(path)) !== undefined;
  const taken = (why: string) =>
    new VfdError(`cannot make the port ${path}: ${why}`, "Choose another path, or remove it.");
  const isOwn = target !== undefined && PTY_NAME.test(target) &&
    attempt(() => Deno.readTextFileSync(notePath)) === target;
  if (exists && !isOwn) throw taken("it exists, and is not a link that vfd left");
  if (attempt(() => Deno.lstatSync(notePath).isFile) === false) throw taken(`${notePath} is in the way`);

  const note = Deno.openSync(notePath, { write: true, create: true, mode: 0o600 });
  if (!note.tryLockSync(true)) throw taken("it is in use by another vfd");
  const remove = () => {
    if (attempt(() => Deno.readLinkSync(path)) === device) attempt(() => Deno.removeSync(path));
    attempt(() => Deno.removeSync(notePath));
  };
  if (exists) Deno.removeSync(path);
  note.truncateSync();
  note.writeSync(new TextEncoder().encode(device));
  try {
    Deno.symlinkSync(device, path);
  } catch (error) {
    remove();
    throw error;
  }
  // The note stays open, and so locked, for as long as this function can be called.
  return () => {
    remove();
    attempt(() => note.close());
  };
}
