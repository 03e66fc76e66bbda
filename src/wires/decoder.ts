import { type Cycle, hex } from "../bus.ts";
import type { BusInput, Display } from "../display.ts";
import { plain } from "./registry.ts";
import type { Wire, WireReader } from "./wire.ts";

/** Feeds a display from the bytes of a serial line, however they are split. */
export class WireDecoder {
  readonly #reader: WireReader;
  #offset = 0;

  constructor(private readonly wire: Wire, private readonly display: Display, readonly bus: BusInput = display) {
    display.locate = (location) => `byte ${location}`;
    this.#reader = wire.newReader((message) => display.emulator.warn("cut-short", message));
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
        const cycle = this.#decode(byte);
        if (cycle) execute(cycle);
      }
    });
  }

  end(): void {
    const { cutShort } = this.#reader;
    if (cutShort) this.display.emulator.warn("cut-short", cutShort);
  }

  #decode(byte: number): Cycle | null | undefined {
    const cycle = this.#reader.read(byte);
    if (cycle === undefined) {
      this.display.emulator.warn("unknown-command", `unknown byte ${hex(byte)} on the ${this.wire.name} wire`);
    }
    return cycle;
  }
}
