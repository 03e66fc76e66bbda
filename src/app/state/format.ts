// What `--state` keeps of a display, and its file's format. Times are in milliseconds since 1970.
import { VfdError } from "../../errors.ts";
import { notAStateFile } from "../../host/files/state_file.ts";
import type { PageContent } from "../../layers/page_content.ts";
import { contentFromData, contentToData } from "../../layers/page_data.ts";
import { NAME_CHARACTERS, PAGES, WAITING_ALERTS } from "../../limits.ts";
import type { HeldError } from "../../logs/store/hold.ts";
import type { Line } from "../../logs/store/line.ts";
import { lineFromData, lineToData } from "../../logs/store/line_data.ts";
import { newRun } from "../../logs/store/runs.ts";
import type { ModelSpec } from "../../models/model.ts";
import { asCount, asList, asNumber, asObject, asText, ifGiven, InvalidData, parseJson } from "../../untrusted.ts";

const FORMAT = 1;
/** How each state file begins, spaces aside. It tells a damaged one from somebody else's. */
const SIGNATURE = '{"vfd":"state",';

export interface TimedPage {
  readonly content: PageContent;
  readonly forMs?: number;
  /** When its lifetime began. Left out where that does not matter yet. */
  readonly since?: number;
}

export interface SavedPages {
  readonly main: PageContent;
  readonly pages: readonly (TimedPage & { readonly name: string })[];
  readonly alerts: readonly TimedPage[];
}

export interface SavedState {
  /** Left out if it was never set. */
  readonly dim?: number;
  /** Left out if they were drawn for another model. */
  readonly layers?: SavedPages;
  readonly errors: readonly Line[];
  readonly held: readonly HeldError[];
}

export interface LoadedState extends SavedState {
  readonly modelId: string;
  readonly savedAt: number;
}

/** Equal for equal states. `stamp` makes a file's text of it. */
export function formatState(
  { dim, layers, errors, held }: Required<Pick<SavedState, "layers">> & SavedState,
  model: ModelSpec,
): string {
  const withData = (page: TimedPage) => ({ ...page, content: contentToData(page.content, model) });
  return JSON.stringify({
    model: model.id,
    dim,
    main: contentToData(layers.main, model),
    pages: layers.pages.map(withData),
    alerts: layers.alerts.map(withData),
    errors: errors.map(lineToData),
    held: held.map(({ line, isCause, endsAt }) => ({
      line: lineToData(line),
      command: line.run?.command,
      isCause,
      endsAt,
    })),
  });
}

export function stamp(formatted: string, savedAt: number): string {
  return `${SIGNATURE}"format":${FORMAT},"savedAt":${savedAt},${formatted.slice(1)}\n`;
}

function timedPageFromData(data: unknown, model: ModelSpec): TimedPage {
  const { content, forMs, since } = asObject(data);
  return {
    content: contentFromData(content, model),
    forMs: ifGiven(forMs, (ms) => asNumber(ms, 0)),
    since: ifGiven(since, asNumber),
  };
}

function pagesFromData({ main, pages, alerts }: Record<string, unknown>, model: ModelSpec): SavedPages {
  return {
    main: contentFromData(main, model),
    pages: asList(pages, PAGES).map((page) => ({
      ...timedPageFromData(page, model),
      name: asText(asObject(page).name, NAME_CHARACTERS),
    })),
    alerts: asList(alerts, 1 + WAITING_ALERTS).map((alert) => timedPageFromData(alert, model)),
  };
}

function heldFromData(data: unknown): HeldError {
  const { line: lineData, command, isCause, endsAt } = asObject(data);
  const line = lineFromData(lineData);
  // A command is only ever compared, and must stay as it was for that.
  const run = typeof command === "string" ? newRun(command, line.time) : undefined;
  return { line: { ...line, run }, isCause: isCause === true, endsAt: ifGiven(endsAt, asNumber) };
}

/** The format that a file says it has, even if it is cut short. Nothing if it is not vfd's. */
function formatOf(text: string): unknown {
  try {
    const { vfd, format } = asObject(parseJson(text));
    return vfd === "state" ? format ?? null : undefined;
  } catch {
    // A power cut can leave zeros where the end of a file, or all of it, should be.
    const start = text.slice(0, 256).replace(/\s|\0.*/gs, "");
    const isOurs = start.startsWith(SIGNATURE) || (SIGNATURE.startsWith(start) && !/\0[^\0]/.test(text));
    return isOurs ? Number(/"format":(\d+)/.exec(start)?.[1] ?? FORMAT) : undefined;
  }
}

/** Throws `InvalidData` if it is a damaged state file, and a `VfdError` if it must be left alone. */
export function parseState(text: string, path: string, model: ModelSpec): LoadedState {
  const format = formatOf(text);
  if (format === undefined) throw notAStateFile(path);
  if (typeof format === "number" && format > FORMAT) {
    throw new VfdError(
      `${path} has format ${format}, and this vfd reads format ${FORMAT}`,
      "It is left as it is. Update vfd, or give --state another file.",
    );
  }
  if (format !== FORMAT) throw new InvalidData("a format number was expected");
  const data = asObject(parseJson(text));
  return {
    modelId: asText(data.model, NAME_CHARACTERS),
    savedAt: asNumber(data.savedAt),
    dim: ifGiven(data.dim, (percent) => asCount(percent, 100)),
    layers: data.model === model.id ? pagesFromData(data, model) : undefined,
    errors: asList(data.errors).map(lineFromData),
    held: asList(data.held).map(heldFromData),
  };
}
