// All that differs between operating systems. The figures for macOS are from Apple's headers and manual pages.
import { VfdError } from "../errors.ts";

interface System {
  /** Left out where there is none to open. */
  readonly libc?: { readonly file: string; readonly errno: string };
  /** Whether a file that a writer keeps open gives an event for each write. */
  readonly hasFileEvents: boolean;
  /** Whether a device's numbers and /sys tell what it is. */
  readonly hasSysfs: boolean;
  /** The program, and its option that names a device. */
  readonly stty: readonly [string, string];
  /** Where programs such as minicom leave a file to lock a port. */
  readonly lockFolders: readonly string[];
  readonly O_NOCTTY: number;
  readonly O_NONBLOCK: number;
  readonly O_CLOEXEC: number;
  /** Left out where a pipe's size is fixed. */
  readonly F_SETPIPE_SZ?: number;
  readonly EAGAIN: number;
  readonly SIGTSTP: number;
  readonly SIGSTOP: number;
  readonly SIGCONT: number;
  readonly TIOCEXCL: number;
  readonly TIOCNXCL: number;
  readonly TIOCGWINSZ: number;
  readonly TIOCOUTQ: number;
  /** Left out where a speed is a plain number already. */
  readonly TCGETS2?: number;
  readonly TCIFLUSH: number;
  readonly TCOFLUSH: number;
  /** How many 32-bit words each of the four sets of flags takes in `struct termios`. */
  readonly termiosFlagWords: number;
  readonly CLOCAL: number;
  readonly CREAD: number;
  readonly CSTOPB: number;
  readonly CRTSCTS: number;
  readonly ECHONL: number;
}

const LINUX: System = {
  libc: { file: "libc.so.6", errno: "__errno_location" },
  hasFileEvents: true,
  hasSysfs: true,
  stty: ["stty", "-F"],
  lockFolders: ["/run/lock", "/var/lock"],
  O_NOCTTY: 0x100,
  O_NONBLOCK: 0x800,
  O_CLOEXEC: 0x80000,
  F_SETPIPE_SZ: 1031,
  EAGAIN: 11,
  SIGTSTP: 20,
  SIGSTOP: 19,
  SIGCONT: 18,
  TIOCEXCL: 0x540c,
  TIOCNXCL: 0x540d,
  TIOCGWINSZ: 0x5413,
  TIOCOUTQ: 0x5411,
  TCGETS2: 0x802c542a,
  TCIFLUSH: 0,
  TCOFLUSH: 1,
  termiosFlagWords: 1,
  CLOCAL: 0x800,
  CREAD: 0x80,
  CSTOPB: 0x40,
  CRTSCTS: 0x80000000,
  ECHONL: 0x40,
};

const MACOS: System = {
  libc: { file: "/usr/lib/libSystem.B.dylib", errno: "__error" },
  hasFileEvents: false,
  hasSysfs: false,
  // GNU's, which may come first in the PATH, has other options.
  stty: ["/bin/stty", "-f"],
  lockFolders: ["/var/spool/lock", "/var/spool/uucp"],
  O_NOCTTY: 0x20000,
  O_NONBLOCK: 0x4,
  O_CLOEXEC: 0x1000000,
  EAGAIN: 35,
  SIGTSTP: 18,
  SIGSTOP: 17,
  SIGCONT: 19,
  TIOCEXCL: 0x2000740d,
  TIOCNXCL: 0x2000740e,
  TIOCGWINSZ: 0x40087468,
  TIOCOUTQ: 0x40047473,
  TCIFLUSH: 1,
  TCOFLUSH: 2,
  termiosFlagWords: 2,
  CLOCAL: 0x8000,
  CREAD: 0x800,
  CSTOPB: 0x400,
  CRTSCTS: 0x30000,
  ECHONL: 0x10,
};

export const IS_WINDOWS = Deno.build.os === "windows";

/** Any other system has no C library that vfd knows, and so no use for the constants. */
export const SYSTEM: System = Deno.build.os === "linux"
  ? LINUX
  : Deno.build.os === "darwin"
  ? MACOS
  : { ...MACOS, libc: undefined };

export function notOnWindows(subject: string): string {
  return `${subject} on Windows; run vfd in WSL for that`;
}

/** `feature` is what the user asked for, such as an option. */
export function checkUnix(feature: string): void {
  if (IS_WINDOWS) throw new VfdError(notOnWindows(`${feature} does not work`));
}
