import type { AgeAlarm } from "../../logs/rows/ages.ts";
import type { Line } from "../../logs/store/line.ts";
import type { Log } from "../../logs/log.ts";
import type { LogSummary } from "../../logs/store/summary.ts";

/** Whatever has a log for a console: a display here, or one that is mirrored. */
export interface LogSource {
  /** Nothing while it has no log. */
  summary(): LogSummary | undefined;
  /** Oldest first. */
  lines(): readonly Line[];
  /** Those that have no end yet. */
  partials(): Line[];
  subscribe(onChange: () => void): void;
  readonly ages: AgeAlarm;
  /** How many lines its panel shows. */
  panelRows(): number;
  /** Stops its panel where it is, or at the end of the given lines. */
  pause(lines?: readonly Line[]): void;
  resume(): void;
  /** False if no error is held. Left out where the console may change nothing. */
  dismissHeld?(): boolean;
  /** Whether its last picture leaves out text that `--pace` would have shown. */
  needsPace?(): boolean;
}

/** The panel is the display's own, so its port and its viewers pause with it. */
export function localSource(log: Log): LogSource {
  const { store, view } = log;
  return {
    summary: () => log.summary(),
    lines: () => store.history.lines,
    partials: () => [...store.partials.values()],
    subscribe: (onChange) => store.subscribe(onChange),
    ages: view.ages,
    panelRows: () => view.layout.height,
    pause: (lines) => view.pause(lines),
    resume: () => view.resume(),
    dismissHeld: () => log.dismissHeld(),
    needsPace: () => view.needsPace,
  };
}
