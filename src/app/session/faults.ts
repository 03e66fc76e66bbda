// The problems that a display has with its surroundings: its real module's port, and the program on its virtual one.
import { Alarm, type Clock } from "../../clock.ts";
import { problemLine } from "../../logs/store/problems.ts";
import type { LogStore } from "../../logs/store/store.ts";
import { portWord } from "../../ui/status_line.ts";
import type { Program } from "../../wires/port_program.ts";
import type { PortState } from "../../wires/serial_link.ts";

/** How long a program must have kept the port, and have been gone since, to be missed. */
const PROGRAM_MS = 10_000;
const PROGRAM_GONE = "the program has gone";

export class Faults {
  #portState: PortState = "up";
  /** When the program that has the virtual port opened it. */
  #connectedAt?: number;
  readonly #missProgram: Alarm;

  /** `store` gives nothing where nobody could ask. */
  constructor(private readonly clock: Clock, private readonly store: () => LogStore | undefined) {
    this.#missProgram = new Alarm(clock, () => this.#open("program", PROGRAM_GONE, PROGRAM_GONE));
  }

  notePort(path: string, state: PortState): void {
    if (state === this.#portState || state === "starting") return;
    this.#portState = state;
    if (state !== "up") return this.#open("port", `the port is ${portWord(state)}`, `${path} is ${portWord(state)}`);
    this.store()?.addNotice("port", `${path} is back`, "info");
    this.#close("port");
  }

  noteProgram({ connected }: Program): void {
    const now = this.clock.now();
    const connectedAt = this.#connectedAt;
    this.#connectedAt = connected ? connectedAt ?? now : undefined;
    if (connected) {
      this.#missProgram.clear();
      this.#close("program");
    } else if (connectedAt !== undefined && now - connectedAt >= PROGRAM_MS) this.#missProgram.set(PROGRAM_MS);
  }

  #open(kind: "port" | "program", problem: string, notice: string): void {
    const store = this.store();
    store?.addNotice("port", notice, "error");
    store?.problems.open(kind, problemLine(problem, { time: this.clock.date() }));
  }

  #close(closed: "port" | "program"): void {
    this.store()?.problems.closeWhere(({ kind }) => kind === closed);
  }
}
