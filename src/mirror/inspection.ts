// A display's state, as a console may see it.
import type { Layers } from "../layers/layers.ts";
import { briefOf } from "../logs/brief.ts";
import type { Log } from "../logs/log.ts";
import type { PortState } from "../wires/link.ts";
import type { Inspectable } from "./console_feed.ts";

export interface Inspected {
  layers(): Layers;
  /** Nothing until the display has a log. */
  findLog(): Log | undefined;
  portState(): PortState | undefined;
}

export function inspect(display: Inspected): Inspectable {
  const summary = () => ({
    port: display.portState(),
    layer: display.layers().title,
    log: display.findLog()?.summary(),
  });
  return {
    summary,
    status() {
      const held = display.findLog()?.store.held.current();
      return { ...summary(), ...display.layers().status(), held: held && briefOf(held) };
    },
    history: () => display.findLog()?.store.history.lines ?? [],
    date: () => display.layers().display.clock.date(),
  };
}
