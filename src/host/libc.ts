// The few system calls that Deno lacks: ptys, terminal modes, waiting on a descriptor, and job control.
import { VfdError } from "../errors.ts";
import { attempt } from "./system_errors.ts";
import { SYSTEM } from "./system.ts";

/**
 * Apple's ARM ABI passes variable arguments on the stack, where the ninth argument would be. So the one variable
 * argument of `fcntl` and `ioctl` is given both third and ninth, which suits every system.
 */
const UNUSED = ["i64", "i64", "i64", "i64", "i64"] as const;
const PADDING = [0n, 0n, 0n, 0n, 0n] as const;
const CLOSE = { name: "close", parameters: ["i32"], result: "i32" } as const;
const WRITE = { name: "write", parameters: ["i32", "buffer", "usize"], result: "isize" } as const;
const SELECT = { name: "select", parameters: ["i32", "buffer", "buffer", "buffer", "buffer"], result: "i32" } as const;

const SYMBOLS = {
  errno: { name: SYSTEM.libc?.errno, parameters: [], result: "pointer" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: CLOSE,
  closeInBackground: { ...CLOSE, nonblocking: true },
  dup: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  write: WRITE,
  writeInBackground: { ...WRITE, nonblocking: true },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  pipe: { parameters: ["buffer"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i64", ...UNUSED, "i64"], result: "i32" },
  ioctl: { parameters: ["i32", "u64", "buffer", ...UNUSED, "buffer"], result: "i32" },
  ioctlWithNumber: { name: "ioctl", parameters: ["i32", "u64", "i64", ...UNUSED, "i64"], result: "i32" },
  // Not poll, which on macOS does not work for terminals.
  select: SELECT,
  selectInBackground: { ...SELECT, nonblocking: true },
  posix_openpt: { parameters: ["i32"], result: "i32" },
  grantpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  ttyname: { parameters: ["i32"], result: "pointer" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  tcflush: { parameters: ["i32", "i32"], result: "i32" },
  flock: { parameters: ["i32", "i32"], result: "i32" },
  cfmakeraw: { parameters: ["buffer"], result: "void" },
  cfgetospeed: { parameters: ["buffer"], result: "u32" },
  cfsetspeed: { parameters: ["buffer", "u32"], result: "i32" },
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  getpgrp: { parameters: [], result: "i32" },
  kill: { parameters: ["i32", "i32"], result: "i32" },
  inotify_init1: { parameters: ["i32"], result: "i32", optional: true },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32", optional: true },
  inotify_rm_watch: { parameters: ["i32", "i32"], result: "i32", optional: true },
  timerfd_create: { parameters: ["i32", "i32"], result: "i32", optional: true },
  timerfd_settime: { parameters: ["i32", "i32", "buffer", "buffer"], result: "i32", optional: true },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
} as const;

export type Libc = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

export const O_RDWR = 2;
/** Larger than `struct termios` and `struct sigaction` on any system. */
export const STRUCT_BYTES = 256;

const F_GETFL = 3;
const F_SETFL = 4;
const EINTR = 4;
const SIG_IGN = 1;
const SEEK_CUR = 1;
const WRITE_WAIT_MS = 100;

let loaded: Libc | undefined | null = null;
/** Found ahead, since any call between a failure and the look at it could change it. */
let errnoView: Deno.UnsafePointerView;

function openSymbol<Name extends keyof Libc>(name: Name): Libc[Name] {
  return (Deno.dlopen(SYSTEM.libc!.file, { [name]: SYMBOLS[name] }).symbols as unknown as Libc)[name];
}

/** Nothing on a system without a C library to open, where the callers do without. */
export function libc(): Libc | undefined {
  if (loaded === null) {
    const errnoAt = SYSTEM.libc && attempt(() => openSymbol("errno")());
    if (errnoAt) errnoView = new Deno.UnsafePointerView(errnoAt);
    // Each symbol takes a fifth of a millisecond to open, and a short run needs few.
    const open = (opened: Record<string, unknown>, name: keyof Libc) => opened[name] ??= openSymbol(name);
    loaded = errnoAt ? new Proxy({}, { get: open }) as Libc : undefined;
  }
  return loaded;
}

/** Why the last call failed. */
export function errno(): number {
  return errnoView.getInt32();
}

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** Opens a device so that no read of it can block, and it cannot become the controlling terminal. -1 if that fails. */
export function openDevice(c: Libc, path: string, access: number = O_RDWR): number {
  return c.open(cString(path), access | SYSTEM.O_NOCTTY | SYSTEM.O_NONBLOCK | SYSTEM.O_CLOEXEC);
}

export function stringAt(pointer: Deno.PointerValue): string | undefined {
  return pointer ? new Deno.UnsafePointerView(pointer).getCString() : undefined;
}

export function ioctl(descriptor: number, request: number, argument: Uint8Array<ArrayBuffer> | null = null): number {
  return libc()?.ioctl(descriptor, BigInt(request), argument, ...PADDING, argument) ?? -1;
}

export function ioctlWithNumber(c: Libc, descriptor: number, request: number, argument: number): number {
  return c.ioctlWithNumber(descriptor, BigInt(request), BigInt(argument), ...PADDING, BigInt(argument));
}

function fcntl(descriptor: number, command: number, argument = 0): number {
  return libc()?.fcntl(descriptor, command, BigInt(argument), ...PADDING, BigInt(argument)) ?? -1;
}

/** A larger pipe lets the producer run on while a screen is drawn. Does nothing to anything but a pipe. */
export function enlargePipe(descriptor: number, bytes: number): void {
  if (SYSTEM.F_SETPIPE_SZ) fcntl(descriptor, SYSTEM.F_SETPIPE_SZ, bytes);
}

export function setBlocking(descriptor: number, blocks: boolean): void {
  const flags = fcntl(descriptor, F_GETFL);
  const wanted = blocks ? flags & ~SYSTEM.O_NONBLOCK : flags | SYSTEM.O_NONBLOCK;
  if (flags >= 0 && flags !== wanted) fcntl(descriptor, F_SETFL, wanted);
}

/** How far into its file a descriptor is, if that can be told. */
export function offsetOf(descriptor: number): number | undefined {
  const offset = Number(libc()?.lseek(descriptor, 0n, SEEK_CUR) ?? -1);
  return offset < 0 ? undefined : offset;
}

/** `struct sigaction` starts with the handler on every system. */
export function isIgnored(signal: number): boolean {
  const action = new Uint8Array(STRUCT_BYTES);
  return libc()?.sigaction(signal, null, action) === 0 && new BigUint64Array(action.buffer)[0] === BigInt(SIG_IGN);
}

/** Sends a signal while this process takes the default action for it. A `pid` of 0 is the whole process group. */
export function signalByDefault(c: Libc, pid: number, signal: number): void {
  const handler = new Uint8Array(STRUCT_BYTES);
  c.sigaction(signal, new Uint8Array(STRUCT_BYTES), handler);
  c.kill(pid, signal);
  c.sigaction(signal, handler, null);
}

function descriptorSet(...descriptors: number[]): [number, Uint8Array<ArrayBuffer>] {
  const count = Math.max(...descriptors) + 1;
  const set = new Uint8Array(Math.max(128, Math.ceil(count / 64) * 8));
  for (const descriptor of descriptors) set[descriptor >> 3] |= 1 << (descriptor & 7);
  return [count, set];
}

/** Gives what waits up to a time, of less than a second, for input on a descriptor, and says whether there is any. */
export function inputWaiter(descriptor: number, ms: number): () => boolean {
  const [count, wanted] = descriptorSet(descriptor);
  const set = wanted.slice();
  const timeout = new BigInt64Array(2);
  return () => {
    set.set(wanted);
    timeout[1] = BigInt(ms * 1000);
    return (libc()?.select(count, set, null, null, timeout) ?? 0) > 0;
  };
}

/** Reads what a descriptor that does not block has now: nothing if it has none, and no bytes if it has ended. */
export function readNow(c: Libc, descriptor: number, buffer: Uint8Array<ArrayBuffer>): Uint8Array | undefined {
  const length = Number(c.read(descriptor, buffer, BigInt(buffer.length)));
  if (length < 0 && [SYSTEM.EAGAIN, EINTR].includes(errno())) return undefined;
  return buffer.subarray(0, Math.max(0, length));
}

/**
 * Writes to a descriptor that does not block. Unlike a `write`, the wait for room can be called off: `goesOn` is asked
 * before each try, with how much is out.
 */
export async function writeDescriptor(
  c: Libc,
  descriptor: number,
  bytes: Uint8Array,
  goesOn: (sent: number) => boolean,
): Promise<void> {
  for (let sent = 0; sent < bytes.length && goesOn(sent);) {
    const rest = bytes.subarray(sent) as Uint8Array<ArrayBuffer>;
    const length = Number(c.write(descriptor, rest, BigInt(rest.length)));
    if (length < 0 && ![SYSTEM.EAGAIN, EINTR].includes(errno())) throw new VfdError(`write error ${errno()}`);
    if (length > 0) sent += length;
    else {
      const [count, set] = descriptorSet(descriptor);
      await c.selectInBackground(count, null, set, null, BigInt64Array.of(0n, BigInt(WRITE_WAIT_MS * 1000)));
    }
  }
}

/** Reads a descriptor that does not block, until it ends or the signal aborts. Unlike a `read`, the wait can be called off. */
export async function* readDescriptor(c: Libc, descriptor: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const wakePipe = new Int32Array(2);
  c.pipe(wakePipe);
  const wake = () => c.write(wakePipe[1], new Uint8Array(1), 1n);
  signal?.addEventListener("abort", wake);
  const buffer = new Uint8Array(4096);
  try {
    while (!signal?.aborted) {
      await c.selectInBackground(...descriptorSet(descriptor, wakePipe[0]), null, null, null);
      const bytes = signal?.aborted ? undefined : readNow(c, descriptor, buffer);
      if (bytes?.length === 0) return;
      if (bytes) yield bytes;
    }
  } finally {
    signal?.removeEventListener("abort", wake);
    wakePipe.forEach((end) => c.close(end));
  }
}
