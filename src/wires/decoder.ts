import { type Cycle, hex } from "../bus.ts";
import type { BusInput, Display } from "../display.ts";
import type { WarningKind } from "../models/model.ts";
import { plain } from "./wire_registry.ts";
import type { Wire, WireReader } from "./wire.ts";

/** Turns a wire's bytes into cycles, and warns of those that mean nothing. */
export class CycleReader {
  readonly #reader: WireReader;

  constructor(private readonly wire: Wire, private readonly warn: (kind: WarningKind, message: string) => void) {
    this.#reader = wire.newReader((message) => warn("cut-short", message));
  }

  get unfinished(): readonly number[] {
    return this.#reader.unfinished;
  }

  /** The cycle that a byte completes, if any. */
  read(byte: number): Cycle | undefined {
    const cycle = this.#reader.read(byte);
    if (cycle === undefined) this.warn("unknown-command", `unknown byte ${hex(byte)} on the ${this.wire.name} wire`);
    return cycle ?? undefined;
  }

  end(): void {
    const { cutShort } = this.#reader;
    if (cutShort) this.warn("cut-short", cutShort);
  }
}

/** Feeds a display from the bytes of a serial line, however they are split. */
export class WireDecoder {
  readonly #reader: CycleReader;
  #offset = 0;

  constructor(private readonly wire: Wire, private readonly display: Display, readonly bus: BusInput = display) {
    display.locate = (location) => `byte ${location}`;
    this.#reader = new CycleReader(wire, (kind, message) => display.emulator.warn(kind, message));
  }

  get unfinished(): readonly number[] {
    return this.#reader.unfinished;
  }

  push(bytes: Uint8Array): void {
    const { display } = this;
    display.emulator.location = this.#offset;
    this.#offset += bytes.length;
    if (this.wire === plain) return this.bus.sendData(bytes);
    this.bus.batch((execute) => {
      for (const byte of bytes) {
        display.emulator.location++;
        const cycle = this.#reader.read(byte);
        if (cycle) execute(cycle);
      }
    });
  }

  end(): void {
    this.#reader.end();
  }
}
