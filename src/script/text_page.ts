// Plain text as a whole page: a line a row, scrolling where it is long.
import type { Page } from "../layers/page.ts";
import type { Cell } from "../models/content.ts";
import type { ModelSpec } from "../models/model.ts";
import { cleanLine } from "../text/clean.ts";
import { type Chunks, readLines } from "../text/lines.ts";
import { MARQUEE_STEP_MS } from "../text/marquee.ts";
import { Canvas } from "./drawing/canvas.ts";
import { Places } from "./drawing/places.ts";
import { cellsOfText, tickerCells } from "./drawing/shapes.ts";

export interface TextOptions {
  readonly model: ModelSpec;
  /** Gives the page, which is not asked for until there is something to show. */
  page(): Page;
  /** Shows the newest lines, where otherwise the first would stay. */
  readonly follows?: boolean;
  readonly encoding?: string;
  /** What to do about lines that do not fit, for the warning. */
  readonly advice?: string;
  notify(message: string): void;
}

/** The cells of lines that are to share a page. */
export async function rowsOfLines({ display: { model }, content }: Page, lines: readonly string[]): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  const setting = { model, glyphs: content.definitions.glyphs, beside: () => rows.flat() };
  for (const text of lines) rows.push(tickerCells(await cellsOfText([text], setting)));
  return rows;
}

async function draw(page: Page, lines: readonly string[]): Promise<void> {
  const { model, clock } = page.display;
  const { definitions } = page.content;
  const rows = await rowsOfLines(page, lines);
  Canvas.of(page).draw((editor) => {
    new Places(model, definitions).forgetValues();
    editor.content.off = false;
    editor.content.cursor = "off";
    for (let row = 0; row < model.rows; row++) {
      const region = { row, column: 0, width: model.columns };
      editor.startTicker({ region, cells: rows[row] ?? [], stepMs: MARQUEE_STEP_MS }, clock.now());
    }
  });
  await page.display.readyToSkip();
}

/** Gives the text that it has shown, as one line. */
export async function showText(chunks: Chunks, options: TextOptions): Promise<string> {
  const { model, page, follows, encoding, advice = "", notify } = options;
  let shown: string[] = [];
  let hasWarned = false;
  for await (const rawLines of readLines(chunks, { name: "the text", encoding, onWarning: notify })) {
    const lines = rawLines.map(cleanLine);
    const taken = follows ? lines.filter(Boolean) : lines.splice(0, model.rows - shown.length);
    shown = [...shown, ...taken].slice(-model.rows);
    if (taken.length > 0 && shown.some(Boolean)) await draw(page(), shown);
    if (follows || hasWarned || !lines.some(Boolean)) continue;
    hasWarned = true;
    notify(
      `${model.id} has ${model.rows === 1 ? "1 row" : `${model.rows} rows`}, so further lines are left out${advice}`,
    );
  }
  if (!shown.some(Boolean)) notify("there was no text, so nothing was changed");
  return cleanLine(shown.join(" ")).trim();
}
