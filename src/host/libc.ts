// The few system calls that Deno lacks: ptys, waiting on a descriptor, and job control.
import { attempt } from "./errors.ts";

const SYMBOLS = {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  write: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  pipe: { parameters: ["buffer"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
  poll: { parameters: ["buffer", "usize", "i32"], result: "i32" },
  pollInBackground: { name: "poll", parameters: ["buffer", "usize", "i32"], result: "i32", nonblocking: true },
  posix_openpt: { parameters: ["i32"], result: "i32" },
  grantpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  cfmakeraw: { parameters: ["buffer"], result: "void" },
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  getpgrp: { parameters: [], result: "i32" },
  kill: { parameters: ["i32", "i32"], result: "i32" },
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
} as const;

export type Libc = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

export const IS_LINUX = Deno.build.os === "linux";

export const O_RDWR = 2;
export const O_NOCTTY = IS_LINUX ? 0x100 : 0x20000;
export const O_CLOEXEC = IS_LINUX ? 0x80000 : 0x1000000;
export const TCSANOW = 0;
/** Larger than `struct termios` and `struct sigaction` on any system. */
export const STRUCT_BYTES = 256;

const POLLIN = 1;
const F_GETFL = 3;
const O_WRONLY = 1;
const LINUX = { F_SETFL: 4, F_SETPIPE_SZ: 1031, O_NONBLOCK: 0x800 };

let loaded: Libc | undefined | null = null;

/** Nothing on a system without a C library to open, where the callers do without. */
export function libc(): Libc | undefined {
  if (loaded === null) {
    loaded = attempt(() => Deno.dlopen(IS_LINUX ? "libc.so.6" : "libSystem.B.dylib", SYMBOLS).symbols);
  }
  return loaded;
}

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

/** An array of `struct pollfd`, each asking for input. */
export function pollSet(...descriptors: number[]): Int32Array<ArrayBuffer> {
  return Int32Array.from(descriptors.flatMap((descriptor) => [descriptor, POLLIN]));
}

export function isReadable(descriptor: number): boolean {
  return !((libc()?.fcntl(descriptor, F_GETFL, 0) ?? O_WRONLY) & O_WRONLY);
}

// fcntl takes variable arguments, which Apple's ABI passes differently, so these two are for Linux alone.

/** A larger pipe lets the producer run on while a frame is drawn. Does nothing to anything but a pipe. */
export function enlargePipe(descriptor: number, bytes: number): void {
  if (IS_LINUX) libc()?.fcntl(descriptor, LINUX.F_SETPIPE_SZ, bytes);
}

/** Deno cannot tell how much of a write went out before `WouldBlock`, so such a write must not happen. */
export function makeBlocking(descriptor: number): void {
  const flags = IS_LINUX ? libc()?.fcntl(descriptor, F_GETFL, 0) ?? 0 : 0;
  if (flags > 0 && flags & LINUX.O_NONBLOCK) libc()!.fcntl(descriptor, LINUX.F_SETFL, flags & ~LINUX.O_NONBLOCK);
}

/** Reads a descriptor until it ends or the signal aborts. Unlike a pending `read`, the wait can be called off. */
export async function* readDescriptor(c: Libc, descriptor: number, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const wakePipe = new Int32Array(2);
  c.pipe(wakePipe);
  const wake = () => c.write(wakePipe[1], new Uint8Array(1), 1n);
  signal.addEventListener("abort", wake);
  const buffer = new Uint8Array(4096);
  try {
    while (!signal.aborted) {
      const ready = await c.pollInBackground(pollSet(descriptor, wakePipe[0]), 2n, -1);
      // Asking again keeps `read` from blocking if another reader took the input meanwhile.
      if (ready <= 0 || signal.aborted || c.poll(pollSet(descriptor), 1n, 0) <= 0) continue;
      const length = Number(c.read(descriptor, buffer, BigInt(buffer.length)));
      if (length <= 0) return;
      yield buffer.subarray(0, length);
    }
  } finally {
    signal.removeEventListener("abort", wake);
    wakePipe.forEach((end) => c.close(end));
  }
}
