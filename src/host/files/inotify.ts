// Linux's file events. Deno's own miss a folder that is deleted, and open each file that they hear of, even a pipe.
import { cString, type Libc, libc, readDescriptor } from "../libc.ts";
import { SYSTEM } from "../system.ts";

/** As in inotify(7). */
export const IN = {
  MODIFY: 0x2,
  ATTRIB: 0x4,
  CLOSE: 0x18,
  OPEN: 0x20,
  MOVED_FROM: 0x40,
  MOVED_TO: 0x80,
  CREATE: 0x100,
  DELETE: 0x200,
  DELETE_SELF: 0x400,
  MOVE_SELF: 0x800,
  IGNORED: 0x8000,
  MASK_ADD: 0x20000000,
};

/** `struct inotify_event` is a watch, a mask, a cookie and the length of the name that follows. */
const EVENT_BYTES = 16;

export interface FileEvent {
  readonly watch: number;
  readonly mask: number;
  /** Within the watched folder. Empty for what is watched itself. */
  readonly name: string;
}

function parseEvents(bytes: Uint8Array): FileEvent[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const events: FileEvent[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + EVENT_BYTES + view.getUint32(at + 12, true);
    const name = new TextDecoder().decode(bytes.subarray(at + EVENT_BYTES, end)).replaceAll("\0", "");
    events.push({ watch: view.getInt32(at, true), mask: view.getUint32(at + 4, true), name });
    at = end;
  }
  return events;
}

export class Inotify {
  private constructor(private readonly c: Libc, private readonly descriptor: number) {}

  /** Nothing where the system has none, or none to spare. */
  static open(): Inotify | undefined {
    const c = SYSTEM.hasFileEvents ? libc() : undefined;
    const descriptor = c?.inotify_init1?.(SYSTEM.O_NONBLOCK | SYSTEM.O_CLOEXEC) ?? -1;
    return c && descriptor >= 0 ? new Inotify(c, descriptor) : undefined;
  }

  /** The number of the watch, which is the same for each path to one file. Nothing if it cannot be watched. */
  add(path: string, mask: number): number | undefined {
    const watch = this.c.inotify_add_watch!(this.descriptor, cString(path), mask | IN.MASK_ADD);
    return watch < 0 ? undefined : watch;
  }

  remove(watch: number): void {
    this.c.inotify_rm_watch!(this.descriptor, watch);
  }

  async *events(signal: AbortSignal): AsyncGenerator<FileEvent[]> {
    for await (const bytes of readDescriptor(this.c, this.descriptor, signal)) yield parseEvents(bytes);
  }

  close(): void {
    this.c.close(this.descriptor);
  }
}
