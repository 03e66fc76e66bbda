// A display's state, as a console may see it.
import type { Layers } from "../../layers/layers.ts";
import { expiryOf } from "../../layers/named_pages.ts";
import { briefOf } from "../../logs/rows/brief.ts";
import type { Log } from "../../logs/log.ts";
import { LATEST_DATE } from "../../untrusted.ts";
import type { PortState } from "../../wires/link.ts";
import type { Inspectable } from "./console_feed.ts";
import type { PageStatus } from "../reports.ts";

export interface Inspected {
  layers(): Layers;
  /** Nothing until the display has a log. */
  findLog(): Log | undefined;
  portState(): PortState | undefined;
}

function pagesOf({ pages, display: { clock } }: Layers): PageStatus[] {
  return pages.live.map((entry) => {
    const expiresAt = clock.date() + expiryOf(entry) - clock.now();
    return {
      name: entry.name,
      showing: entry.page.isVisible,
      expiresAt: expiresAt < LATEST_DATE ? expiresAt : undefined,
    };
  });
}

export function inspect(display: Inspected): Inspectable {
  const summary = () => {
    const { title, dim } = display.layers();
    return { port: display.portState(), layer: title, dim, log: display.findLog()?.summary() };
  };
  return {
    summary,
    status() {
      const layers = display.layers();
      const held = display.findLog()?.store.held.current();
      return { ...summary(), held: held && briefOf(held), alerts: layers.alerts.queue.length, pages: pagesOf(layers) };
    },
    history: () => display.findLog()?.store.history.lines ?? [],
    date: () => display.layers().display.clock.date(),
  };
}
