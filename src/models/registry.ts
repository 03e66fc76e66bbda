import { wrongArgument } from "../argument_checks.ts";
import { listChoices, UsageError } from "../errors.ts";
import { ba63, ba66 } from "./ba63/facts.ts";
import { cu40026 } from "./cu40026/facts.ts";
import { fu209 } from "./fu209/facts.ts";
import { gu112x16, gu140x16, gu140x32 } from "./gu7000/facts.ts";
import { gu128x64 } from "./gu128x64/facts.ts";
import { cu16029, cu20025, cu20045, cu40025, m0216 } from "./hd44780/facts.ts";
import type { ModelSpec } from "./model.ts";
import { cd5220, dmd110 } from "./till/facts.ts";

/** Every module, the default first. */
export const MODELS: readonly ModelSpec[] = [
  cu40026,
  cu16029,
  m0216,
  fu209,
  gu128x64,
  cd5220,
  dmd110,
  cu20025,
  cu20045,
  cu40025,
  gu140x32,
  gu140x16,
  gu112x16,
  ba63,
  ba66,
];

export const MODEL_IDS: readonly string[] = MODELS.map(({ id }) => id);

/** Those that take the I2C backpack, which is made for that controller. */
export const HD44780_MODELS: readonly ModelSpec[] = MODELS.filter(({ serial }) => serial.wires.includes("pcf8574"));

/** Datasheets and shops place the hyphens of a part number differently. */
function canonical(name: string): string {
  return name.toLowerCase().replaceAll("-", "");
}

export function lookUpModel(name: string): ModelSpec | undefined {
  return MODELS.find(({ id, partNumber }) => id === name || [id, canonical(partNumber)].includes(canonical(name)));
}

/** The module with this short name or part number, in any letter case. */
export function findModel(name: string): ModelSpec {
  if (typeof name !== "string") throw wrongArgument("model", 'a name, such as "cu16029"', name);
  const model = lookUpModel(name);
  if (model) return model;
  const fitting = modelsOfKind(canonical(name)).map(({ id }) => id);
  if (fitting.length === 0) throw new UsageError(`unknown model "${name}"`, `Choose ${listChoices(MODEL_IDS)}.`);
  throw new UsageError(`"${name}" is a kind of module, and not a model`, `Choose ${listChoices(fitting)}.`);
}

/** The models that have a size, such as `20x4` or `2004`, or the HD44780's commands. */
function modelsOfKind(kind: string): ModelSpec[] {
  if (kind === "hd44780") return [...HD44780_MODELS];
  const size = kind.replace(/^(\d\d)0(\d)$/, "$1x$2").replace("×", "x");
  return MODELS.filter(({ id, columns, rows }) =>
    [`${columns}x${rows}`, `${rows}x${columns}`, id.replace(/^\D+/, "")].includes(size)
  );
}
