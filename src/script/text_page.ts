// Plain text as a whole page: a line a row, scrolling where it is long.
import type { Page } from "../layers/page.ts";
import type { Cell } from "../models/content.ts";
import { cleanLine } from "../text/clean.ts";
import { type Chunks, readLines } from "../text/lines.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import { Canvas } from "./drawing/canvas.ts";
import { cellsOfText, tickerCells } from "./drawing/shapes.ts";

/** Gives the text that it has shown, as one line. */
export async function showText(page: Page, chunks: Chunks, notify: (message: string) => void): Promise<string> {
  const { model, clock } = page.display;
  const canvas = Canvas.of(page);
  const rows: Cell[][] = [];
  const draw = () =>
    canvas.draw((content) => {
      canvas.places.forgetValues();
      Object.assign(content, { off: false, cursor: "off" });
      for (let row = 0; row < model.rows; row++) {
        const region = { row, column: 0, width: model.columns };
        content.startTicker({ region, cells: rows[row] ?? [], stepMs: MARQUEE_STEP_MS, owner: canvas }, clock.now());
      }
    });
  const texts: string[] = [];
  let surplus = 0;
  for await (const lines of readLines(chunks, { name: "the text", onDoubt: notify })) {
    const shown = lines.splice(0, model.rows - rows.length).map(cleanLine);
    for (const text of shown) {
      rows.push(tickerCells(await cellsOfText([text], { model, glyphs: canvas.glyphs, beside: () => rows.flat() })));
    }
    texts.push(...shown);
    if (shown.length > 0) draw();
    surplus += lines.filter(cleanLine).length;
    await page.display.readyToSkip();
  }
  if (rows.length === 0) notify("there was no text, so nothing was changed");
  if (surplus > 0) {
    notify(
      `${model.id} has ${
        model.rows === 1 ? "1 row" : `${model.rows} rows`
      }, so the last ${surplus} of the lines were left out`,
    );
  }
  await page.compositor.drawn();
  return cleanLine(texts.join(" ")).trim();
}
