// The last glass, as --print gives it.
import { within } from "../../clock.ts";
import { realClock } from "../../host/real_clock.ts";
import { variable } from "../../host/environment.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { isTerminal, printLines, stderrDrained, writeStderr } from "../../host/streams.ts";
import { chooseLook, type LookChoices, withChalk } from "../../host/terminal/look.ts";
import { streamSize, TerminalOutput } from "../../host/terminal/output.ts";
import type { Glass } from "../../models/glass.ts";
import type { Size } from "../../render/blocks/cell_grid.ts";
import type { Look } from "../../render/blocks/panel.ts";
import { toJson, toPbm, toText } from "../../render/print_forms.ts";
import type { GlassSource } from "../../ui/panel_view.ts";

export const PRINT_FORMS = ["art", "text", "json", "pbm"] as const;
export type PrintForm = typeof PRINT_FORMS[number];

const WARNINGS_MS = 200;

interface PrintOptions extends LookChoices {
  readonly form: PrintForm;
  readonly stream: "stdout" | "stderr";
  readonly lifetime: Lifetime;
  readonly keys?: boolean;
  onNoPhotos(reason: string): void;
}

/** How block art is drawn on a stream, and the room that it has there. */
export function printSetting(choices: LookChoices, stream: "stdout" | "stderr"): { look: Look; room: Partial<Size> } {
  const isOnTerminal = isTerminal(stream);
  const size = isOnTerminal ? streamSize() : undefined;
  // A style asked for by name keeps to the terminal's width, but may scroll.
  const rows = ["auto", "photo"].includes(choices.style) && size?.rows ? size.rows - 2 : undefined;
  const columns = size?.columns || Number(variable("COLUMNS")) || undefined;
  return { look: chooseLook(choices, isOnTerminal), room: { columns, rows } };
}

async function artOf(glass: Glass, options: PrintOptions): Promise<string[]> {
  const { look, room } = printSetting(options, options.stream);
  const { artLines } = await import("../../render/blocks/art.ts");
  return artLines(glass, await withChalk(look), room);
}

export async function printGlass(source: GlassSource, options: PrintOptions): Promise<void> {
  const { form, stream, lifetime, keys } = options;
  const glass = source.glass();
  if (form === "art" && options.style === "photo") {
    const output = TerminalOutput.on(stream);
    const { printPhoto } = await import("../../host/terminal/print_photo.ts");
    const refusal = output
      ? await printPhoto(output, glass, { look: chooseLook(options, true), lifetime, keys })
      : "the output is not a terminal";
    if (!refusal) return;
    options.onNoPhotos(refusal);
  }
  const lines = await {
    art: () => artOf(glass, options),
    text: () => toText(glass),
    json: () => [toJson(glass, source.reads?.() ?? [])],
    pbm: () => toPbm(glass),
  }[form]();
  if (stream === "stderr") return writeStderr(`${lines.join("\n")}\n`);
  // Warnings come first where the two streams are one.
  await within(realClock, WARNINGS_MS, stderrDrained());
  await printLines(lines);
}
