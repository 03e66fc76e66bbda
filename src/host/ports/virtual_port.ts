// A pty that other programs can open as if it were a serial port.
import { basename, dirname, join } from "node:path";
import { VfdError } from "../../errors.ts";
import { attempt, cannot } from "../errors.ts";
import { cString, libc, O_CLOEXEC, O_NOCTTY, O_RDWR, readDescriptor, STRUCT_BYTES, TCSANOW } from "../libc.ts";

const PTY_NAME = /^\/dev\/(pts\/|ttys)\d+$/;

export interface VirtualPort {
  /** What clients write, for as long as the signal allows. */
  readonly input: AsyncIterable<Uint8Array>;
  /** Removes the link. */
  remove(): void;
}

/**
 * Makes the link, replacing only one that an earlier run left behind. Pty numbers are reused, so where a link points
 * proves nothing: a locked file beside it says whose it is, and whether that run is still alive.
 */
function link(path: string, device: string): () => void {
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

export function openVirtualPort(path: string, signal: AbortSignal): VirtualPort {
  const c = libc();
  const master = c?.posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC) ?? -1;
  if (!c || master < 0 || c.grantpt(master) !== 0 || c.unlockpt(master) !== 0) {
    throw new VfdError(`cannot make the port ${path}: this system gives no pty`);
  }
  const device = new Deno.UnsafePointerView(c.ptsname(master)!).getCString();
  // Held open so that the master does not read as ended whenever no client has the port.
  const slave = c.open(cString(device), O_RDWR | O_NOCTTY | O_CLOEXEC);
  const raw = new Uint8Array(STRUCT_BYTES);
  c.tcgetattr(slave, raw);
  c.cfmakeraw(raw);
  c.tcsetattr(slave, TCSANOW, raw);

  async function* read() {
    for await (const bytes of readDescriptor(c!, master, signal)) {
      // A client's settings outlive it: they would cook the next one's bytes, or make its own settings fail.
      c!.tcsetattr(slave, TCSANOW, raw);
      yield bytes;
    }
  }

  try {
    return { input: read(), remove: link(path, device) };
  } catch (error) {
    throw cannot(`make the port ${path}`, error);
  }
}
