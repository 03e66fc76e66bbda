import type { Glyph } from "../fonts/rom.ts";
import { inRows } from "./content.ts";
import type { TestStep } from "./model.ts";

const PAGE_MS = 2000;

/** A self-test that shows a font, a screenful at a time. */
export function fontPages(glyphs: Iterable<Glyph>, size: { rows: number; columns: number }): TestStep[] {
  return inRows(inRows([...glyphs], size.columns), size.rows).map((rows) => ({ content: { rows }, showMs: PAGE_MS }));
}
