// A state file's envelope: telling it from other files, and from those of later releases.
import * as v from "../../valibot.ts";
import { VfdError } from "../../errors.ts";
import { notAStateFile } from "../../host/files/state_file.ts";
import { contentToData } from "../../layers/page_data.ts";
import { lineToData } from "../../logs/store/line_data.ts";
import type { ModelSpec } from "../../models/model.ts";
import { InvalidData, parseJson } from "../../schemas.ts";

const FORMAT = 1;
/** How each state file begins, spaces aside. It tells a damaged one from somebody else's. */
const SIGNATURE = '{"vfd":"state",';

const FIELDS = v.looseObject({});

/** Makes a file's text of the JSON of its fields, and of those that change too often to be compared. */
export function stamp(formatted: string, more: object): string {
  return `${SIGNATURE}"format":${FORMAT},${JSON.stringify(more).slice(1, -1)},${formatted.slice(1)}\n`;
}

/** Lines and the content of pages have forms of their own. */
export function toStateJson(state: unknown, model: ModelSpec): string {
  return JSON.stringify(state, (_, value) => {
    if (typeof value !== "object" || value === null) return value;
    if ("record" in value) return lineToData(value);
    return "definitions" in value ? contentToData(value, model) : value;
  });
}

/** The format that a file says it has, even if it is cut short. Nothing if it is not vfd's. */
function formatOf(text: string): unknown {
  try {
    const { vfd, format } = parseJson(FIELDS, text);
    return vfd === "state" ? format ?? null : undefined;
  } catch {
    // A power cut can leave zeros where the end of a file, or all of it, should be.
    const start = text.slice(0, 256).replace(/\s|\0.*/gs, "");
    const isOurs = start.startsWith(SIGNATURE) || (SIGNATURE.startsWith(start) && !/\0[^\0]/.test(text));
    return isOurs ? Number(/"format":(\d+)/.exec(start)?.[1] ?? FORMAT) : undefined;
  }
}

/** Throws `InvalidData` if it is a damaged state file, and a `VfdError` if it must be left alone. */
export function parseState(text: string, path: string): Record<string, unknown> {
  const format = formatOf(text);
  if (format === undefined) throw notAStateFile(path);
  if (typeof format === "number" && format > FORMAT) {
    throw new VfdError(
      `${path} has format ${format}, and this vfd reads format ${FORMAT}`,
      "It is left as it is. Update vfd, or give --state another file.",
    );
  }
  if (format !== FORMAT) throw new InvalidData("a format number was expected");
  return parseJson(FIELDS, text);
}
