import { findModel } from "../models/registry.ts";
import type { TimedGlass } from "./animation.ts";
import { Painter } from "./ansi.ts";
import { type Look, Panel } from "./blocks/panel.ts";

/** The terminal that a cast is drawn for, at the most. */
const CAST_ROOM = { columns: 140, rows: 40 };

/** asciicast version 2. */
export function* encodeCast(timedGlasses: readonly TimedGlass[], look: Look): Iterable<Uint8Array> {
  const models = new Set(timedGlasses.map(({ glass }) => glass.model));
  const panels = new Map([...models].map((model) => [model, new Panel(findModel(model), look, CAST_ROOM)]));
  const most = (side: "columns" | "rows") => Math.max(...[...panels.values()].map(({ fit }) => fit[side]));
  const line = (value: unknown) => new TextEncoder().encode(`${JSON.stringify(value)}\n`);
  const painter = new Painter();
  yield line({ version: 2, width: most("columns"), height: most("rows") + 1, env: { TERM: "xterm-256color" } });
  yield line([0, "o", "\x1b[?25l"]);
  for (const { glass, phase, startMs } of timedGlasses) {
    const output = painter.paint(panels.get(glass.model)!.draw(glass, phase));
    if (output) yield line([startMs / 1000, "o", output]);
  }
  yield line([timedGlasses.at(-1)!.endMs / 1000, "o", `${painter.leave()}\x1b[?25h`]);
}
