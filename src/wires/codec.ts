// The library's view of a wire: cycles to its bytes, and back.
import { checkBytes, checkChoice, checkOptions, wrongArgument } from "../argument_checks.ts";
import { type Carries, checkCycle, type Cycle, formatCycle } from "../bus.ts";
import type { Warning } from "../models/emulator.ts";
import { EmulatorCore } from "../models/emulator_core.ts";
import { findModel } from "../models/registry.ts";
import { CycleReader } from "./decoder.ts";
import { WireEncoder } from "./encoder.ts";
import { i2cSettings, isSerialRate, serialSettings } from "./port_settings.ts";
import { pcf8574 } from "./pcf8574.ts";
import { carriedBy, WIRES } from "./wire_registry.ts";
import type { Wire } from "./wire.ts";

const WIRE_NAMES = WIRES.map(({ name }) => name);

/** Bytes to send without a break. */
export interface Packet {
  /** What to write to the port. */
  readonly bytes: Uint8Array;
  /** How long to wait once the last of them has left it. */
  readonly pauseMs: number;
}

/** The port that an encoder writes for. */
export interface EncoderOptions {
  /** A wire's name, as `--wire` takes it. The default is the model's own. */
  readonly wire?: string;
  /** The port's speed. The default is the wire's. For `pcf8574` any but a serial port's is the I2C clock, by default 100000. */
  readonly baud?: number;
}

/**
 * Turns cycles into the bytes and pauses of one port to one real module.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cmd, Encoder } from "vfd";
 *
 * const encoder = new Encoder("cu16029", { wire: "lcdserializer" });
 * const [clear] = encoder.encode([cmd(0x01)]);
 * assert.deepEqual([...clear.bytes], [0xfe, 0x01]);
 * assert.ok(clear.pauseMs >= 2.3);
 * ```
 */
export class Encoder {
  /** Whether the wire can carry a cycle. Pass the encoder to `show` as its options, and it will keep to that. */
  readonly carries: Carries;
  readonly #encoder: WireEncoder;
  readonly #poweredOn: EmulatorCore;
  readonly #wire: Wire;

  /** Throws if the wire cannot drive the model, or not at that speed. */
  constructor(model: string, options: EncoderOptions = {}) {
    checkOptions("Encoder", options, { wire: WIRE_NAMES, baud: "number" });
    const spec = findModel(model);
    const { wire, baud } = options;
    const isI2c = wire === pcf8574.name && !(baud && isSerialRate(baud));
    const settings = isI2c ? i2cSettings(spec, { wire, baud: baud || undefined }) : serialSettings(spec, options);
    this.#wire = settings.wire;
    this.carries = carriedBy(settings.wire);
    this.#encoder = new WireEncoder(spec, settings);
    this.#poweredOn = new EmulatorCore(spec);
  }

  /** What to send first. It brings the module from any state to that of a new `Emulator`. */
  start(): Packet[] {
    this.#encoder.start(this.#poweredOn);
    return this.#takePackets();
  }

  /** Throws, and takes none of the cycles, if the wire cannot carry one. */
  encode(cycles: readonly Cycle[]): Packet[] {
    if (!Array.isArray(cycles)) throw wrongArgument("encode: cycles", "an array", cycles);
    for (const cycle of cycles) {
      checkCycle("encode: each of cycles", cycle);
      if (!this.carries(cycle)) {
        throw new RangeError(`the ${this.#wire.name} wire cannot carry "${formatCycle(cycle)}"`);
      }
    }
    for (const cycle of cycles) this.#encoder.encode(cycle);
    return this.#takePackets();
  }

  #takePackets(): Packet[] {
    return this.#encoder.bursts.splice(0).map(({ bytes, pauseMs }) => ({ bytes: Uint8Array.from(bytes), pauseMs }));
  }
}

/** How a decoder reports bad bytes. */
export interface DecoderOptions {
  /** Called for each byte that means nothing on the wire, and each sequence that another cuts off. */
  readonly onWarning?: (warning: Warning) => void;
}

/**
 * Turns the bytes of one port into cycles, however they are split.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cmd, data, Decoder } from "vfd";
 *
 * const decoder = new Decoder("lcdserializer");
 * assert.deepEqual(decoder.decode(Uint8Array.of(0x41, 0xfe)), [data(0x41)]);
 * assert.deepEqual(decoder.decode(Uint8Array.of(0x01)), [cmd(0x01)]);
 * ```
 */
export class Decoder {
  readonly #reader: CycleReader;

  /** Takes a wire's name, as `--wire` does. */
  constructor(wire: string, options: DecoderOptions = {}) {
    checkChoice("Decoder: wire", wire, WIRE_NAMES);
    checkOptions("Decoder", options, { onWarning: "function" });
    const { onWarning } = options;
    this.#reader = new CycleReader(WIRES[WIRE_NAMES.indexOf(wire)], (kind, message) => onWarning?.({ kind, message }));
  }

  /** The cycles that these bytes complete. */
  decode(bytes: Uint8Array): Cycle[] {
    checkBytes("decode: bytes", bytes);
    return [...bytes].flatMap((byte) => this.#reader.read(byte) ?? []);
  }
}
