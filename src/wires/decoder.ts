import { type Cycle, hex } from "../bus.ts";
import type { Display } from "../display.ts";
import { plain } from "./registry.ts";
import type { Wire } from "./wire.ts";

/** Feeds a display from the bytes of a serial line, however they are split. */
export class WireDecoder {
  #prefix?: number;
  #offset = 0;

  constructor(private readonly wire: Wire, private readonly display: Display) {
    display.locate = (location) => `byte ${location}`;
  }

  /** The first byte of a sequence whose second has not come. */
  get unfinished(): number | undefined {
    return this.#prefix;
  }

  push(bytes: Uint8Array): void {
    const { display } = this;
    display.author = this;
    display.emulator.location = this.#offset;
    this.#offset += bytes.length;
    if (this.wire === plain) return display.sendData(bytes);
    display.batch((execute) => {
      for (const byte of bytes) {
        display.emulator.location++;
        const cycle = this.#decode(byte);
        if (cycle) execute(cycle);
      }
    });
  }

  end(): void {
    if (this.#prefix === undefined) return;
    this.display.emulator.warn("cut-short", `the input ends after the prefix ${hex(this.#prefix)}, which takes a byte`);
  }

  #decode(byte: number): Cycle | null | undefined {
    const { wire } = this;
    const first = this.#prefix;
    this.#prefix = undefined;
    if (wire.isPrefix(byte) && (first === undefined || wire.resynchronises)) {
      this.#prefix = byte;
      if (first !== undefined) this.display.emulator.warn("cut-short", `the byte after ${hex(first)} is missing`);
      return null;
    }
    const cycle = wire.decode(first ?? byte, byte);
    if (cycle === undefined) {
      this.display.emulator.warn("unknown-command", `unknown byte ${hex(byte)} on the ${wire.name} wire`);
    }
    return cycle;
  }
}
