// A console over a mirrored log. Pausing and stepping happen on a panel of the viewer's own.
import type { Clock } from "../../clock.ts";
import { Display } from "../../display.ts";
import { Layers } from "../../layers/layers.ts";
import { AgeAlarm } from "../../logs/rows/ages.ts";
import type { LayoutOptions } from "../../logs/rows/layout.ts";
import type { Line } from "../../logs/store/line.ts";
import { LogStore } from "../../logs/store/store.ts";
import { LogView } from "../../logs/rows/log_view.ts";
import { RemoteLog } from "../../sharing/client/remote_log.ts";
import type { Glass } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import type { LogSource } from "../../ui/console/log_source.ts";

export { LogConsole } from "../../ui/console/console.ts";

interface Pause {
  glass: Glass;
  /** Made at the first step. */
  view?: LogView;
}

export class MirroredLog implements LogSource {
  readonly remote: RemoteLog;
  readonly ages: AgeAlarm;
  #pause?: Pause;

  constructor(
    private readonly clock: Clock,
    private readonly farGlass: () => Glass,
    private readonly redraw: () => void,
  ) {
    this.remote = new RemoteLog({ wants: "console", date: () => clock.date() });
    this.ages = new AgeAlarm(clock);
  }

  /** What this viewer sees. */
  glass(): Glass {
    return this.#pause?.glass ?? this.farGlass();
  }

  summary() {
    return this.remote.summary?.log;
  }

  lines(): readonly Line[] {
    return this.remote.history.lines;
  }

  partials(): Line[] {
    return [];
  }

  subscribe(onChange: () => void): void {
    this.remote.subscribe(onChange);
  }

  panelRows(): number {
    return findModel(this.glass().model).rows;
  }

  pause(lines: readonly Line[] = []): void {
    const pause = this.#pause ??= { glass: this.farGlass() };
    const layout = this.summary()?.layout;
    if (lines.length === 0 || !layout) return;
    pause.view ??= this.#newView(pause, layout);
    pause.view.pause(lines);
  }

  resume(): void {
    this.#pause?.view?.finish();
    this.#pause = undefined;
  }

  #newView(pause: Pause, layout: LayoutOptions): LogView {
    const display = new Display(findModel(pause.glass.model), { clock: this.clock });
    const { main } = new Layers(display);
    main.initialise();
    display.attach({
      flush: () => {
        pause.glass = display.glass();
        this.redraw();
      },
    });
    return new LogView(main, new LogStore(this.clock, {}), layout);
  }
}
