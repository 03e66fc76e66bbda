// Deno's file events miss a folder that is deleted, unless the one above is watched too. For /tmp that would wake vfd
// at every temporary file, so this asks Linux itself.
import { cString, libc, readDescriptor } from "../libc.ts";
import { SYSTEM } from "../system.ts";

const IN = { MOVED_FROM: 0x40, MOVED_TO: 0x80, DELETE: 0x200, DELETE_SELF: 0x400, MOVE_SELF: 0x800 };
const REMOVALS = Object.values(IN).reduce((mask, bit) => mask | bit);

/**
 * Resolves when one of the folders or something in them is removed or replaced, or the signal aborts. The watch has
 * begun when this returns. Nothing where it cannot be done.
 */
export function nextRemoval(folders: readonly string[], signal: AbortSignal): Promise<void> | undefined {
  const c = SYSTEM.hasFileEvents ? libc() : undefined;
  const descriptor = c?.inotify_init1?.(SYSTEM.O_NONBLOCK | SYSTEM.O_CLOEXEC) ?? -1;
  if (!c || descriptor < 0) return undefined;
  if (folders.some((folder) => c.inotify_add_watch!(descriptor, cString(folder), REMOVALS) < 0)) {
    c.close(descriptor);
    return undefined;
  }
  const wait = async () => {
    for await (const _ of readDescriptor(c, descriptor, signal)) break;
    c.close(descriptor);
  };
  return wait();
}
