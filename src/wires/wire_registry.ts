import { type Carries, data } from "../bus.ts";
import { listChoices, UsageError } from "../errors.ts";
import type { ModelSpec } from "../models/model.ts";
import { BACKPACK_WIRES } from "./backpacks.ts";
import { bridge } from "./bridge.ts";
import { pcf8574 } from "./pcf8574.ts";
import type { Wire } from "./wire.ts";

export const plain: Wire = {
  name: "plain",
  baud: 9600,
  limits: "commands, reads or resets",
  encode: (cycle) => cycle.type === "write" && cycle.register === "data" ? [cycle.byte] : undefined,
  newReader: () => ({ read: data, unfinished: [] }),
};

export const WIRES: readonly Wire[] = [plain, ...BACKPACK_WIRES, pcf8574, bridge];

export function carriedBy(wire: Wire): Carries {
  return (cycle) => wire.encode(cycle) !== undefined;
}

/**
 * The named wire, or the model's own. `plain` can be decoded for any module, though it cannot drive one that needs
 * commands.
 */
export function chooseWire(model: ModelSpec, name: string | undefined, use: "decode" | "drive"): Wire {
  const { wires } = model.serial;
  const wire = WIRES.find((candidate) => candidate.name === (name ?? wires[0]))!;
  if (wires.includes(wire.name) || (wire === plain && use === "decode")) return wire;
  const reason = wire === plain
    ? "it carries no commands, which this module needs"
    : "it is made for another controller";
  throw new UsageError(
    `the ${wire.name} wire cannot drive ${model.id}: ${reason}`,
    `Use --wire ${listChoices(wires)}.`,
  );
}
