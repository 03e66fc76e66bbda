// What the options of a command with a display mean, worked out before anything is opened.
import { UsageError } from "../../errors.ts";
import { checkIsNotInput, STDIN_PATH } from "../../host/files/files.ts";
import { resolve } from "../../host/files/paths.ts";
import type { LayerOptions } from "../../layers/layers.ts";
import type { RowRange } from "../../layers/main_page.ts";
import type { ModelSpec } from "../../models/model.ts";
import { i2cSettings, type Parity, type PortSettings, serialSettings } from "../../wires/port_settings.ts";
import { chooseWire } from "../../wires/wire_registry.ts";
import type { Wire } from "../../wires/wire.ts";
import type { OutputOptions } from "./outputs.ts";

export interface SessionOptions extends OutputOptions {
  readonly model?: ModelSpec;
  readonly serial?: string;
  readonly i2c?: string;
  readonly address?: number;
  readonly wire?: string;
  readonly baud?: number;
  readonly parity?: Parity;
  readonly refresh?: number;
  readonly idleOff?: number;
  readonly dim?: number;
  readonly goodbye?: string;
  readonly state?: string;
  readonly bootWait?: number;
  readonly waitForPort?: boolean;
  readonly share?: boolean;
  readonly turn?: number;
  /** The log's first and last row, from 1. */
  readonly rows?: readonly [number, number];
  readonly name: string;
  readonly record?: string;
  readonly explain?: boolean;
  readonly strict?: boolean;
  readonly timing?: boolean;
}

/** Whether a port or a viewer sees the display in real time. */
export function isSeenElsewhere({ serial, i2c, share }: SessionOptions): boolean {
  return (serial ?? i2c) !== undefined || Boolean(share);
}

export function portSettingsOf(model: ModelSpec, options: SessionOptions): PortSettings | undefined {
  if (options.serial !== undefined) return serialSettings(model, options);
  return options.i2c === undefined ? undefined : i2cSettings(model, options);
}

/** What drivers and scripts must keep to: the port's wire, or one that was named without a port. */
export function wireOf(model: ModelSpec, options: SessionOptions): Wire | undefined {
  return portSettingsOf(model, options)?.wire ?? (options.wire ? chooseWire(model, options.wire, "drive") : undefined);
}

/** The datasheets warn of burn-in after five hours. */
const IDLE_OFF_MS = 4 * 3_600_000;

export function layerOptionsOf(model: ModelSpec, options: SessionOptions): LayerOptions {
  return {
    idleOffMs: options.idleOff ?? (portSettingsOf(model, options) ? IDLE_OFF_MS : 0),
    turnMs: options.turn,
    logRows: logRowsOf(model, options),
  };
}

function logRowsOf({ id, columns, rows: height }: ModelSpec, { rows }: SessionOptions): RowRange | undefined {
  if (!rows) return undefined;
  const [first, last] = rows;
  if (last <= height) return { first: first - 1, count: last - first + 1 };
  throw new UsageError(`--rows names row ${last}, and ${id} is ${columns}x${height}`, "Rows count from 1, at the top.");
}

/** Throws if a file that is read is also one that the run writes. */
export function protectInput({ record, save, state }: SessionOptions, path: string, folder = "."): void {
  const input = path === STDIN_PATH ? path : resolve(folder, path);
  if (record !== undefined) checkIsNotInput("--record", record, input);
  for (const picture of save ?? []) checkIsNotInput("--save", picture, input);
  if (state !== undefined) checkIsNotInput("--state", state, input);
}
