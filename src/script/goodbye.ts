// `--goodbye`: the text that is left on the glass.
import type { Layers } from "../layers/layers.ts";
import { Page } from "../layers/page.ts";
import { cleanLine } from "../text/clean.ts";
import { wrap } from "../text/wrap.ts";
import { ContentEditor } from "./drawing/editor.ts";
import { rowsOfLines } from "./text_page.ts";

/** Nothing will scroll it, so long lines are wrapped where the glass has the rows, and otherwise cut. */
export async function showGoodbye(layers: Layers, text: string): Promise<void> {
  const { model } = layers.display;
  const page = new Page(layers);
  const lines = await rowsOfLines(page, text.split("\n").map(cleanLine));
  const wrapped = lines.flatMap((cells) => cells.length > model.columns ? wrap(cells, model.columns) : [cells]);
  const rows = wrapped.length <= model.rows || lines.length === 1 ? wrapped : lines;
  const editor = new ContentEditor(model, page.content);
  for (let row = 0; row < model.rows; row++) editor.replace({ row, column: 0, width: model.columns }, rows[row] ?? []);
  layers.showGoodbye(page);
}
