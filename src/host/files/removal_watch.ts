import { IN, Inotify } from "./inotify.ts";

const REMOVALS = IN.MOVED_FROM | IN.MOVED_TO | IN.DELETE | IN.DELETE_SELF | IN.MOVE_SELF;

/**
 * Resolves when one of the folders or something in them is removed or replaced, or the signal aborts. The watch has
 * begun when this returns. Nothing where it cannot be done.
 */
export function nextRemoval(folders: readonly string[], signal: AbortSignal): Promise<void> | undefined {
  const inotify = Inotify.open();
  if (!inotify) return undefined;
  if (folders.some((folder) => inotify.add(folder, REMOVALS) === undefined)) {
    inotify.close();
    return undefined;
  }
  const wait = async () => {
    for await (const _ of inotify.events(signal)) break;
    inotify.close();
  };
  return wait();
}
