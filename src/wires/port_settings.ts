import { listChoices, UsageError } from "../errors.ts";
import type { ModelSpec } from "../models/model.ts";
import { HD44780_MODELS } from "../models/registry.ts";
import { pcf8574 } from "./pcf8574.ts";
import { chooseWire, plain } from "./wire_registry.ts";
import type { Wire } from "./wire.ts";

export const PARITIES = ["none", "even", "odd"] as const;
export type Parity = typeof PARITIES[number];

/** What a pty keeps of a program's settings. */
export interface LineSettings {
  readonly baud: number;
  readonly stopBits: number;
  readonly hasRtsCts?: boolean;
}

export interface PortSettings extends LineSettings {
  readonly wire: Wire;
  readonly parity: Parity;
  /** How long a byte takes on the line. */
  readonly byteMs: number;
  /** Whether the line ends at the module itself, with no board between. */
  readonly isDirect: boolean;
}

/** The rates that `stty` can set. */
// deno-fmt-ignore
export const STANDARD_BAUDS = [
  300, 600, 1200, 1800, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 500_000, 921_600, 1_000_000,
];

const START_AND_DATA_BITS = 9;

/** The model's defaults with the user's overrides. Refuses what cannot work. */
export function serialSettings(
  model: ModelSpec,
  asked: { wire?: string; baud?: number; parity?: Parity },
): PortSettings {
  const wire = chooseWire(model, asked.wire, "drive");
  const uart = wire === plain ? model.serial.uart : undefined;
  const { baud = uart?.bauds[0] ?? wire.baud, parity = uart?.parity ?? "none" } = asked;
  const bauds = uart?.bauds ?? STANDARD_BAUDS;
  if (!bauds.includes(baud)) {
    throw new UsageError(
      `${uart ? model.id : "a serial port"} cannot run at ${baud} baud`,
      `Use ${listChoices(bauds)}.`,
    );
  }
  if (parity !== "none" && wire !== plain) {
    throw new UsageError(`the ${wire.name} wire is 8N1 and takes no parity`, "Leave out --parity.");
  }
  const parityBits = parity === "none" ? 0 : 1;
  const stopBits = Math.max(1, (uart?.bitsPerByte ?? 0) - START_AND_DATA_BITS - parityBits);
  return withLine({ wire, parity, isDirect: uart !== undefined }, { baud, stopBits });
}

export function withLine(
  settings: Pick<PortSettings, "wire" | "parity" | "isDirect">,
  line: LineSettings,
): PortSettings {
  const bits = START_AND_DATA_BITS + Number(settings.parity !== "none") + line.stopBits;
  return { ...settings, ...line, byteMs: 1000 * bits / line.baud };
}

export function isSerialRate(baud: number): boolean {
  return STANDARD_BAUDS.includes(baud);
}

/** The chip is made for 100 kHz, and is often run in fast mode all the same. */
const I2C_HZ = { least: 1000, usual: 100_000, most: 400_000 };
/** For a write of one byte, with its address. */
const I2C_CLOCKS = 20;
/** Where a datasheet gives no time. */
const POWER_ON_MS = 100;

/** How long to leave a module that has only just got its power. */
export function i2cBootMs({ startUpMs = 0 }: ModelSpec): number {
  return Math.max(POWER_ON_MS, startUpMs);
}

/** `baud` is the bus's clock. */
export function i2cSettings(model: ModelSpec, asked: { wire?: string; baud?: number }): PortSettings {
  const { baud = I2C_HZ.usual } = asked;
  if (!(baud >= I2C_HZ.least && baud <= I2C_HZ.most)) {
    throw new UsageError(`an I2C backpack cannot run at ${baud} Hz`, `Use ${I2C_HZ.least} to ${I2C_HZ.most}.`);
  }
  if (!HD44780_MODELS.includes(model)) {
    const ids = HD44780_MODELS.map(({ id }) => id);
    throw new UsageError(`an I2C backpack cannot drive ${model.id}`, `Use -m ${listChoices(ids)}.`);
  }
  if (asked.wire !== undefined && asked.wire !== pcf8574.name) {
    throw new UsageError(`--i2c takes the ${pcf8574.name} wire, not ${asked.wire}`, "Leave out --wire.");
  }
  return { baud, byteMs: 1000 * I2C_CLOCKS / baud, wire: pcf8574, parity: "none", stopBits: 0, isDirect: false };
}
