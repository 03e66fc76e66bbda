// Where a statement draws: a field, or a whole row, which is just a field that is as wide as the glass.
import type { Definitions, Place, Region } from "../../layers/page_content.ts";
import { SCRIPT_FIELDS } from "../../limits.ts";
import { TEXT_PITCH } from "../../models/bitmap.ts";
import type { Model, ModelSpec } from "../../models/model.ts";
import { nearestWord } from "../../suggest.ts";
import type { PlaceName } from "../language/arguments.ts";
import { type Location, ScriptError } from "../language/errors.ts";

export function overlap(a: Region, b: Region): boolean {
  return a.row === b.row && a.column < b.column + b.width && b.column < a.column + a.width;
}

/** Where a region starts and ends in a bitmap. The last column also has the dots that are left over. */
export function bytesOf({ row, column, width }: Region, { columns, bitmapSize }: ModelSpec): [number, number] {
  const rowDots = bitmapSize!.width;
  const right = column + width === columns ? rowDots : (column + width) * TEXT_PITCH;
  return [row * rowDots + column * TEXT_PITCH, row * rowDots + right];
}

export function unknownField({ field, location }: Exclude<PlaceName, number>, known: Iterable<string>): ScriptError {
  const near = nearestWord(field, known);
  const hint = near
    ? `Did you mean "${near}"?`
    : `Give a row's number, or define it first: field ${field} ROW COL WIDTH`;
  return new ScriptError(location, `no field is named "${field}"`, hint);
}

export function checkRoomForField(
  name: string,
  known: ReadonlyMap<string, unknown> | ReadonlySet<string>,
  location: Location,
): void {
  if (known.size < SCRIPT_FIELDS || known.has(name)) return;
  throw new ScriptError(
    location,
    `a display can have at most ${SCRIPT_FIELDS} fields`,
    "Define a name again to move it.",
  );
}

export class Places {
  readonly #rows: readonly Place[];
  readonly #fields: Map<string, Place>;

  constructor(private readonly model: Model, { rows, fields }: Definitions) {
    this.#rows = rows;
    this.#fields = fields;
  }

  /** A field that is defined again keeps its scale and its values, so that a loop may repeat the definition. */
  define(name: string, { row, column, width }: Region, location: Location): void {
    checkRoomForField(name, this.#fields, location);
    const { rows, columns } = this.model;
    const region = { row, column, width: row < rows ? Math.max(0, Math.min(width, columns - column)) : 0 };
    this.#fields.set(name, Object.assign(this.#fields.get(name) ?? {}, { region }));
  }

  find(name: PlaceName): Place {
    if (typeof name === "number") return this.#rows[name - 1] ?? { region: { row: name - 1, column: 0, width: 0 } };
    const place = this.#fields.get(name.field);
    if (!place) throw unknownField(name, this.#fields.keys());
    return place;
  }

  forgetValues(): void {
    for (const place of [...this.#rows, ...this.#fields.values()]) place.values = undefined;
  }
}
