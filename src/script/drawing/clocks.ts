// The `clock` statement's time of day.
import type { ClockFace, PageContent } from "../../layers/page_content.ts";
import type { ModelSpec } from "../../models/model.ts";
import type { ContentEditor } from "./editor.ts";
import { areaOf } from "./places.ts";
import { drawAligned, drawBig } from "./shapes.ts";

export function timeOfDay(date: number, { hasSeconds }: Pick<ClockFace, "hasSeconds">): string {
  return new Date(date).toTimeString().slice(0, hasSeconds ? "00:00:00".length : "00:00".length);
}

/** The date at which the first of them must be drawn again. */
export function nextTick({ clocks }: PageContent, date: number): number {
  const periodMs = clocks.some(({ hasSeconds }) => hasSeconds) ? 1000 : 60_000;
  return clocks.length === 0 ? Infinity : (Math.floor(date / periodMs) + 1) * periodMs;
}

/** Draws it, and keeps it going. False if it should have been big, and could not. */
export function drawClock(editor: ContentEditor, model: ModelSpec, face: ClockFace, date: number): boolean {
  const { regions: [region], style } = face;
  const text = timeOfDay(date, face);
  const cells = model.driver.shape(text, (character) => character);
  const isAsAsked = style !== "big" || drawBig(editor, model, region, cells);
  if (style !== "big") drawAligned(editor, region, cells, style);
  // An order that changed with each tick would be a change of the state.
  editor.content.clocks = [...editor.content.clocks, { ...face, text }].sort(byPlace);
  return isAsAsked;
}

function byPlace(first: ClockFace, second: ClockFace): number {
  const a = areaOf(first.regions[0]);
  const b = areaOf(second.regions[0]);
  return a.y - b.y || a.x - b.x;
}
