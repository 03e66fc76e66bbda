// A pty that other programs can open as if it were a serial port.
import { basename, dirname, join } from "node:path";
import { VfdError } from "../../errors.ts";
import { cleanup } from "../cleanup.ts";
import { sleep } from "../clock.ts";
import { attempt, cannot } from "../errors.ts";
import { ioctl, type Libc, libc, O_RDWR, openDevice, readDescriptor, setBlocking, stringAt } from "../libc.ts";
import { Modes } from "../modes.ts";
import { SYSTEM } from "../system.ts";

const PTY_NAME = /^\/dev\/(pts\/|ttys)\d+$/;
const IGNBRK = 0x01;
const POLL_MS = 500;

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

/** A new pty in raw mode. Its slave is held open, so that the master does not read as ended whenever no client has it. */
export function openPty(c: Libc): { master: number; slave: number; device: string } | undefined {
  const master = c.posix_openpt(O_RDWR | SYSTEM.O_NOCTTY | SYSTEM.O_CLOEXEC);
  if (master < 0 || c.grantpt(master) !== 0 || c.unlockpt(master) !== 0) return undefined;
  const device = stringAt(c.ptsname(master))!;
  const slave = openDevice(c, device);
  // Only now, since macOS takes no settings for a master whose slave has not been opened.
  setBlocking(master, false);
  new Modes(c, slave).raw().apply();
  return { master, slave, device };
}

/** Does what a real port does by itself when it is closed. All other settings stay, as they do there. */
function tidyAfterClient(c: Libc, slave: number): void {
  ioctl(slave, SYSTEM.TIOCNXCL);
  // A pty drops parity, and asking for it fails unless something else changes too. Serial libraries, which set CLOCAL,
  // all clear IGNBRK, and on a pty it means nothing.
  const modes = new Modes(c, slave);
  if (modes.flags("control") & SYSTEM.CLOCAL && !(modes.flags("input") & IGNBRK)) modes.with("input", IGNBRK).apply();
}

async function watchClients(
  c: Libc,
  { slave, device }: { slave: number; device: string },
  signal: AbortSignal,
): Promise<void> {
  const events = SYSTEM.hasFileEvents ? attempt(() => Deno.watchFs(device)) : undefined;
  signal.addEventListener("abort", () => attempt(() => events?.close()));
  for await (const { kind } of events ?? []) if (kind === "access") tidyAfterClient(c, slave);
  // Without events, no client is left to have the port to itself for long.
  for (; !signal.aborted; await sleep(POLL_MS, signal)) ioctl(slave, SYSTEM.TIOCNXCL);
}

/** Gives what clients write, for as long as the signal allows. */
export function openVirtualPort(path: string, signal: AbortSignal): AsyncIterable<Uint8Array> {
  const c = libc();
  const pty = c && openPty(c);
  if (!c || !pty) throw new VfdError(`cannot make the port ${path}: this system gives no pty`);
  try {
    watchClients(c, pty, signal);
    cleanup.defer(link(path, pty.device));
    return readDescriptor(c, pty.master, signal);
  } catch (error) {
    throw cannot(`make the port ${path}`, error);
  }
}
