// A pty that other programs can open as if it were a serial port.
import { dirname } from "node:path";
import { VfdError } from "../../errors.ts";
import type { Program } from "../../wires/port_program.ts";
import type { LineSettings } from "../../wires/port_settings.ts";
import { cleanup } from "../cleanup.ts";
import { realClock, sleep } from "../real_clock.ts";
import { cannot } from "../system_errors.ts";
import { IN, Inotify } from "../files/inotify.ts";
import { ioctl, type Libc, libc, O_RDWR, openDevice, readDescriptor, setBlocking, stringAt } from "../libc.ts";
import { ECHO, Modes } from "../modes.ts";
import { SYSTEM } from "../system.ts";
import { linkPort } from "./port_link.ts";

const IGNBRK = 0x01;
const POLL_MS = 500;

interface Pty {
  readonly master: number;
  readonly slave: number;
  readonly device: string;
}

/** A new pty in raw mode. Its slave is held open, so that the master does not read as ended whenever no client has it. */
export function openPty(c: Libc): Pty | undefined {
  const master = c.posix_openpt(O_RDWR | SYSTEM.O_NOCTTY | SYSTEM.O_CLOEXEC);
  if (master < 0 || c.grantpt(master) !== 0 || c.unlockpt(master) !== 0) return undefined;
  const device = stringAt(c.ptsname(master))!;
  const slave = openDevice(c, device);
  // Only now, since macOS takes no settings for a master whose slave has not been opened.
  setBlocking(master, false);
  new Modes(c, slave).raw().apply();
  return { master, slave, device };
}

interface VirtualPortOptions {
  /** What it has until a program sets something else. */
  readonly line?: LineSettings;
  readonly signal: AbortSignal;
  /** Hears that a program has come or gone. */
  onChange(): void;
}

export class VirtualPort {
  readonly #c: Libc;
  readonly #pty: Pty;
  /** How many times programs have it open. Nothing where the system does not tell. */
  #openings?: number;
  #lastByteAt?: number;

  constructor(path: string, private readonly options: VirtualPortOptions) {
    const c = libc();
    const pty = c && openPty(c);
    if (!c || !pty) throw new VfdError(`cannot make the port ${path}: this system gives no pty`);
    this.#c = c;
    this.#pty = pty;
    if (options.line) this.#modes().withLine(options.line).apply();
    try {
      this.#watchPrograms();
      cleanup.defer(linkPort(path, pty.device));
    } catch (error) {
      throw cannot(`make the port ${path}`, error);
    }
  }

  get program(): Program {
    const lastByteAt = this.#lastByteAt;
    return { connected: this.#openings === undefined ? lastByteAt !== undefined : this.#openings > 0, lastByteAt };
  }

  /** It has no `baud` if that is no standard speed. */
  get line(): Omit<LineSettings, "baud"> & { readonly baud?: number } {
    const modes = this.#modes();
    const has = (flag: number) => (modes.flags("control") & flag) !== 0;
    return { baud: modes.baud, stopBits: has(SYSTEM.CSTOPB) ? 2 : 1, hasRtsCts: has(SYSTEM.CRTSCTS) };
  }

  /** What programs write, for as long as the signal allows. */
  async *read(): AsyncGenerator<Uint8Array> {
    for await (const bytes of readDescriptor(this.#c, this.#pty.master, this.options.signal)) {
      const isFirst = this.#lastByteAt === undefined;
      this.#lastByteAt = realClock.date();
      if (isFirst) this.options.onChange();
      yield bytes;
    }
  }

  /** Gives programs bytes to read. If the pty is full, as when nobody reads, what it holds makes way for them. */
  write(bytes: Uint8Array): void {
    const { master, slave } = this.#pty;
    // An echo would look like the program's own output, and so go to the module.
    const echoes = ECHO | SYSTEM.ECHONL;
    if (this.#modes().flags("local") & echoes) this.#modes().without("local", echoes).apply();
    const write = () => Number(this.#c.write(master, bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length)));
    if (write() === bytes.length) return;
    this.#c.tcflush(slave, SYSTEM.TCIFLUSH);
    write();
  }

  #modes(): Modes {
    return new Modes(this.#c, this.#pty.slave);
  }

  async #watchPrograms(): Promise<void> {
    const { signal, onChange } = this.options;
    const { device, slave } = this.#pty;
    const inotify = Inotify.open();
    const own = inotify?.add(device, IN.OPEN | IN.CLOSE);
    if (inotify && own !== undefined) {
      // Equal events in a row are merged into one. Those of the folder come between them, and keep the count right.
      inotify.add(dirname(device), IN.OPEN | IN.CLOSE);
      this.#openings = 0;
      for await (const events of inotify.events(signal)) {
        const ownEvents = events.filter(({ watch }) => watch === own);
        for (const { mask } of ownEvents) {
          this.#openings = Math.max(0, this.#openings + (mask & IN.OPEN ? 1 : -1));
          if (mask & IN.CLOSE) this.#letParityBeSetAgain();
          onChange();
        }
        // A real port is open to all again once it is closed. But a program that has come since may have claimed it.
        if ((ownEvents.at(-1)?.mask ?? 0) & IN.CLOSE) ioctl(slave, SYSTEM.TIOCNXCL);
      }
    }
    // Without events, no program is left to have the port to itself for long.
    for (; !signal.aborted; await sleep(POLL_MS, signal)) ioctl(slave, SYSTEM.TIOCNXCL);
  }

  /**
   * A pty drops parity, and asking for it fails unless something else changes too. Serial libraries, which set CLOCAL,
   * all clear IGNBRK, and on a pty it means nothing.
   */
  #letParityBeSetAgain(): void {
    const modes = this.#modes();
    if (modes.flags("control") & SYSTEM.CLOCAL && !(modes.flags("input") & IGNBRK)) modes.with("input", IGNBRK).apply();
  }
}
