// Opens a serial port: stty sets it up, and a descriptor that does not block holds it and writes.
import fs from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { isatty } from "node:tty";
import { orFailAfter, within } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import { STALL_MS } from "../../limits.ts";
import type { PortSettings } from "../../wires/port_settings.ts";
import type { Port } from "../../wires/serial_link.ts";
import { cleanup } from "../cleanup.ts";
import { realClock, sleep } from "../real_clock.ts";
import { attempt, cannot } from "../system_errors.ts";
import { errno, ioctl, type Libc, libc, readDescriptor, writeDescriptor } from "../libc.ts";
import { Modes } from "../modes.ts";
import { isRunning } from "../processes.ts";
import { SYSTEM } from "../system.ts";
import { isOwnTerminal } from "./serial_input.ts";

/** Long enough for an Arduino's bootloader, which opening a USB port starts. */
const USB_BOOT_MS = 2000;
const UNSENT_POLL_MS = 10;
const LOCK_NOW = 2 | 4;
const LIST_HINT = "vfd ports lists the serial ports.";
const BUSY_HINT = "Close the program that has it. To share one port, use vfd serve and vfd send.";
const CONSOLE_HINT = "It is in use as the serial console. On a Raspberry Pi, switch off the serial login shell in " +
  "raspi-config, keep the port's hardware on, and restart.";
const MINI_UART_HINT = "A Raspberry Pi's mini UART (ttyS0) has no parity and no second stop bit. Use a USB adapter, " +
  "or its full UART: dtoverlay=disable-bt.";
/** Time for another thread to begin a closing. */
const CLOSE_START_MS = 100;

const isPty = (device: string) => /^\/dev\/(pts\/|ttys\d)/.test(device);

/** Tells the link that leads to a pty from one that is made anew. Empty if the path is the pty's own name. */
function stampOfLinks(path: string): string {
  const { isSymlink, ino, ctime, birthtime } = Deno.lstatSync(path);
  if (!isSymlink) return "";
  return `${ino} ${ctime?.getTime()} ${birthtime?.getTime()} ${
    stampOfLinks(resolve(dirname(path), Deno.readLinkSync(path)))
  }`;
}

/** By path, how each pty was reached. The system gives the number of one that has gone to the next who asks. */
const openedPtys = new Map<string, string>();

function numbersOf({ rdev }: Deno.FileInfo): [number, number] {
  const device = rdev ?? 0;
  return [device >> 8 & 0xfff, device & 0xff | device >> 12 & 0xfff00];
}

/** Judged without opening it, since merely opening some devices acts on them. */
function couldBeSerial(info: Deno.FileInfo): boolean {
  if (!info.isCharDevice) return false;
  if (!SYSTEM.hasSysfs) return true;
  const [major, minor] = numbersOf(info);
  // The virtual consoles, /dev/tty, /dev/console and /dev/ptmx.
  if (major === 5 || (major === 4 && minor < 64)) return false;
  const subsystem = attempt(() => Deno.realPathSync(`/sys/dev/char/${major}:${minor}/subsystem`));
  return subsystem === undefined || basename(subsystem) === "tty";
}

function permissionHint(path: string, { gid }: Deno.FileInfo): string {
  const groups = attempt(() => Deno.readTextFileSync("/etc/group")) ?? "";
  const group = gid ? new RegExp(`^([^:]+):[^:]*:${gid}:`, "m").exec(groups)?.[1] : undefined;
  const name = basename(attempt(() => Deno.realPathSync(path)) ?? path);
  const consoles = attempt(() => Deno.readTextFileSync("/sys/class/tty/console/active").split(/\s/)) ?? [];
  // A login prompt gives its UART to the group "tty".
  if (consoles.includes(name) || (group === "tty" && /^tty(AMA|S)\d/.test(name))) return CONSOLE_HINT;
  return `Add yourself to the "${group && group !== "tty" ? group : "dialout"}" group and log in again.`;
}

/** minicom and its kind lock a port with a file that holds their process id. */
function lockHolder(device: string): number | undefined {
  const texts = SYSTEM.lockFolders.map((folder) =>
    attempt(() => Deno.readTextFileSync(`${folder}/LCK..${basename(device)}`))
  );
  return texts.map((text) => parseInt(text ?? "")).find((pid) => pid > 0 && isRunning(pid));
}

/** stty waits for what the port still has to send, which on a stuck one is for ever. */
async function runStty(path: string, settings: string[]): Promise<Deno.CommandOutput> {
  const giveUp = new AbortController();
  const [program, deviceOption] = SYSTEM.stty;
  const args = [deviceOption, path, ...settings];
  try {
    return await orFailAfter(
      realClock,
      STALL_MS,
      new Deno.Command(program, { args, stdin: "null", signal: giveUp.signal }).output(),
      () => {
        giveUp.abort();
        return new VfdError(`cannot set up ${path}: it does not answer`, "Unplug it, and plug it in again.");
      },
    );
  } catch (error) {
    throw cannot(`run stty to set up ${path}`, error);
  }
}

async function configure(path: string, { baud, parity, stopBits }: PortSettings): Promise<void> {
  const stty = (...settings: string[]) => runStty(path, settings);
  const framing = ["cs8", "-parenb", stopBits === 2 ? "cstopb" : "-cstopb"];
  // Without hupcl, closing the port does not restart a board, so the last picture stays.
  let result = await stty(String(baud), "raw", "-echo", "clocal", "-hupcl", "-crtscts", "-ixon", "-ixoff", ...framing);
  if (result.success && parity !== "none") {
    result = await stty("parenb", parity === "odd" ? "parodd" : "-parodd");
    // A pty has no parity to set, and loses nothing by that.
    if (isPty(path)) return;
  }
  if (result.success) return;
  const reason = new TextDecoder().decode(result.stderr).trim().split(": ").at(-1);
  const hint = parity !== "none" || stopBits === 2 ? MINI_UART_HINT : LIST_HINT;
  const stops = stopBits === 2 ? ", 2 stop bits" : "";
  throw new VfdError(`cannot set ${path} to ${baud} baud, parity ${parity}${stops}: ${reason}`, hint);
}

/**
 * The last closing waits for bytes that are stuck. A USB driver cannot drop them, and waits 30 s. So that closing is
 * left to another thread, whose wait ends with the process.
 */
function closeWithoutWaiting(c: Libc, descriptor: number): void {
  if (hasUnsent(descriptor)) c.tcflush(descriptor, SYSTEM.TCOFLUSH);
  const last = hasUnsent(descriptor) ? c.dup(descriptor) : undefined;
  fs.closeSync(descriptor);
  if (last === undefined) return;
  const closing = c.closeInBackground(last);
  cleanup.defer(() => within(realClock, CLOSE_START_MS, closing));
}

interface PortOptions {
  readonly bootMs?: number;
  /** Hears what the module sends. */
  onBytes?(bytes: Uint8Array): void;
}

export async function openPort(path: string, settings: PortSettings, options: PortOptions = {}): Promise<Port> {
  const refuse = (cause: string, hint: string) => new VfdError(`cannot open ${path}: ${cause}`, hint);
  const opened = new DisposableStack();
  const close = () => attempt(() => opened.dispose());
  let info: Deno.FileInfo | undefined;
  try {
    info = Deno.statSync(path);
    if (!couldBeSerial(info)) throw refuse("it is not a serial device", LIST_HINT);
    if (isOwnTerminal(path)) throw refuse("it is this terminal, not a serial device", LIST_HINT);
    const device = Deno.realPathSync(path);
    const links = isPty(device) ? stampOfLinks(path) : undefined;
    if (links !== undefined && openedPtys.get(path) === links) {
      throw refuse("its pty has gone, and the one with that number now is another", "Make a link to the new one.");
    }
    const holder = lockHolder(device);
    if (holder) throw refuse(`it is busy, locked by process ${holder}`, BUSY_HINT);

    const c = libc();
    if (!c) throw new VfdError(`cannot open ${path}: serial ports do not work on this system`);
    const descriptor = fs.openSync(device, fs.constants.O_RDWR | SYSTEM.O_NOCTTY | SYSTEM.O_NONBLOCK);
    // What is waiting to go out on a port that is refused is another program's.
    let closeDescriptor = () => fs.closeSync(descriptor);
    opened.defer(() => closeDescriptor());
    if (!isatty(descriptor)) throw refuse("it is not a serial device", LIST_HINT);
    // macOS cannot lock a device in this way, and gives another error.
    if (c.flock(descriptor, LOCK_NOW) < 0 && errno() === SYSTEM.EAGAIN) throw refuse("it is busy", BUSY_HINT);
    await configure(device, settings);
    // Last, since it shuts out stty too. A pty would stay shut after this process had gone.
    ioctl(descriptor, SYSTEM.TIOCEXCL);
    opened.defer(() => ioctl(descriptor, SYSTEM.TIOCNXCL));
    closeDescriptor = () => closeWithoutWaiting(c, descriptor);
    if (links !== undefined) openedPtys.set(path, links);
    const ending = new AbortController();
    opened.defer(() => ending.abort("closed"));
    // An adapter that comes back while it is still held gets another name.
    readUntilGone(readDescriptor(c, descriptor, ending.signal), options).then(() => {
      ending.abort("gone");
      close();
    });
    const isOpen = () => {
      if (ending.signal.reason === "closed") return false;
      if (!ending.signal.aborted && attempt(() => Deno.realPathSync(path)) === device) return true;
      throw new VfdError(`${path} has gone`);
    };

    const isUsbBoard = !settings.isDirect && /usb|acm/i.test(device);
    return {
      bootMs: options.bootMs ?? settings.wire.bootMs ?? (isUsbBoard ? USB_BOOT_MS : 0),
      write: (bytes) => writeDescriptor(c, descriptor, bytes, isOpen),
      async probe() {
        while (isOpen() && hasUnsent(descriptor)) await sleep(UNSENT_POLL_MS);
      },
      setLine(line) {
        if (ending.signal.aborted) return;
        const modes = new Modes(c, descriptor);
        const before = modes.flags("control");
        const hadBaud = modes.hasBaud(line.baud);
        if (modes.withLine(line).flags("control") !== before || !hadBaud) modes.apply();
      },
      close,
    };
  } catch (error) {
    close();
    const hints = {
      ENOENT: `Is it plugged in? ${LIST_HINT}`,
      EBUSY: BUSY_HINT,
      EACCES: info ? permissionHint(path, info) : LIST_HINT,
    };
    throw cannot(`open ${path}`, error, hints);
  }
}

/** The system takes kilobytes for a port that has stopped, so a write's success proves little. */
function hasUnsent(descriptor: number): boolean {
  const count = new Uint8Array(4);
  return ioctl(descriptor, SYSTEM.TIOCOUTQ, count) === 0 && count.some(Boolean);
}

/** A port that is gone reads as ended or broken. The pauses keep a noisy one from taking all of the time. */
async function readUntilGone(chunks: AsyncIterable<Uint8Array>, { onBytes }: PortOptions): Promise<void> {
  for await (const bytes of chunks) {
    onBytes?.(bytes);
    await sleep(UNSENT_POLL_MS);
  }
}
