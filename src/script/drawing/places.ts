// Where a statement draws: a field, an area, or whole rows, which are as wide as the glass.
import { type Area, type Definitions, isArea, type Place, type Region } from "../../layers/page_content.ts";
import { SCRIPT_FIELDS } from "../../limits.ts";
import { BAND_HEIGHT, TEXT_PITCH } from "../../models/bitmap.ts";
import type { ModelSpec } from "../../models/model.ts";
import { nearestWord } from "../../suggest.ts";
import { type FieldName, isFieldName, type PlaceName } from "../language/arguments.ts";
import { type Location, ScriptError } from "../language/script_error.ts";

/** The dots of any region. With a model, the last column also has those that are left over. */
export function areaOf(region: Region, model?: ModelSpec): Area {
  if (isArea(region)) return region;
  const { row, column, width } = region;
  const x = column * TEXT_PITCH;
  const glassWidth = column + width === model?.columns ? model.bitmapSize?.width : undefined;
  return { x, y: row * BAND_HEIGHT, width: glassWidth ? glassWidth - x : width * TEXT_PITCH, height: BAND_HEIGHT };
}

export function overlap(first: Region, second: Region): boolean {
  const a = areaOf(first);
  const b = areaOf(second);
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function isSameRegion(first: Region, second: Region): boolean {
  const a = areaOf(first);
  const b = areaOf(second);
  return isArea(first) === isArea(second) && a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

function cutToGlass(region: Region, { rows, columns, bitmapSize }: ModelSpec): Region {
  if (!isArea(region)) {
    const { row, column, width } = region;
    return { row, column, width: row < rows ? Math.max(0, Math.min(width, columns - column)) : 0 };
  }
  const x = Math.max(0, region.x);
  const y = Math.max(0, region.y);
  const width = Math.min(region.x + region.width, bitmapSize!.width) - x;
  const height = Math.min(region.y + region.height, bitmapSize!.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : { x: 0, y: 0, width: 0, height: 0 };
}

export function unknownField({ field, location }: FieldName, known: Iterable<string>): ScriptError {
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
  readonly #ranges: Map<string, Place>;
  readonly #fields: Map<string, Place>;

  constructor(private readonly model: ModelSpec, { rows, ranges, fields }: Definitions) {
    this.#rows = rows;
    this.#ranges = ranges;
    this.#fields = fields;
  }

  /** A field or an area that is defined again keeps its scale and its values, so that a loop may repeat the definition. */
  define(name: string, region: Region, location: Location): void {
    checkRoomForField(name, this.#fields, location);
    this.#fields.set(name, Object.assign(this.#fields.get(name) ?? {}, { region: cutToGlass(region, this.model) }));
  }

  find(name: PlaceName): Place {
    if (typeof name === "number") return this.#rows[name - 1] ?? { region: { row: name - 1, column: 0, width: 0 } };
    if (!isFieldName(name)) return this.#range(name.first, Math.min(name.last, this.model.rows));
    const place = this.#fields.get(name.field);
    if (!place) throw unknownField(name, this.#fields.keys());
    return place;
  }

  forgetValues(): void {
    for (const place of [...this.#rows, ...this.#ranges.values(), ...this.#fields.values()]) {
      place.values = undefined;
    }
  }

  #range(first: number, last: number): Place {
    const { bitmapSize } = this.model;
    const row = this.find(first);
    if (first > last || (first === last && !bitmapSize)) return row;
    const rowCount = last - first + 1;
    const top = (first - 1) * BAND_HEIGHT;
    const fresh = bitmapSize
      ? { region: { x: 0, y: top, width: bitmapSize.width, height: rowCount * BAND_HEIGHT } }
      : { region: row.region, rowCount };
    const name = `${first}-${last}`;
    if (!this.#ranges.has(name)) this.#ranges.set(name, fresh);
    return this.#ranges.get(name)!;
  }
}
