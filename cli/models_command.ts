import { Command } from "@commander-js/extra-typings";
import { printLines } from "../src/host/streams.ts";
import type { ModelSpec } from "../src/models/model.ts";
import { MODELS } from "../src/models/registry.ts";
import { examples } from "./help.ts";

function glassOf({ kind, rows, columns, bitmapSize }: ModelSpec): string {
  return bitmapSize
    ? `${bitmapSize.width}x${bitmapSize.height} dots`
    : `${columns}x${rows} ${kind === "segments" ? "14-segment" : "5x7 dots"}`;
}

export function modelsCommand() {
  return new Command("models")
    .description("List the modules that can be emulated.")
    .addHelpText("after", examples(["vfd models", "the names for -m, the default first"]))
    .action(() => {
      const table = [
        ["MODEL", "PART NUMBER", "GLASS", "FEATURES"],
        ...MODELS.map((model) => [model.id, model.partNumber, glassOf(model), model.summary]),
      ];
      const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
      return printLines(
        table.map((row) => row.map((text, column) => text.padEnd(widths[column])).join("  ").trimEnd()),
      );
    });
}
