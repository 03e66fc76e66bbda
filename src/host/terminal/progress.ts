import { printable } from "../../errors.ts";
import { cleanup } from "../cleanup.ts";
import { realClock } from "../real_clock.ts";
import { isTerminal, writeStderr } from "../streams.ts";
import { isDumbTerminal } from "./look.ts";

const QUIET_MS = 1000;
const ERASE_LINE = "\r\x1b[K";
/** So that the line cannot wrap, which would leave its start behind. */
const TASK_CHARACTERS = 40;

interface Work {
  readonly task: string;
  /** About how many items there are. */
  readonly total: number;
}

/** Passes items on. If that takes long and standard error is a terminal, it says there how far it has come. */
export function* withProgress<T>(items: Iterable<T>, { task, total }: Work): Generator<T> {
  if (!isTerminal("stderr") || isDumbTerminal()) return yield* items;
  const began = realClock.now();
  let done = 0;
  let shown = "";
  const erase = () => {
    if (shown) writeStderr(ERASE_LINE);
    shown = "";
  };
  cleanup.defer(erase);
  try {
    for (const item of items) {
      const line = `vfd: ${printable(task).slice(0, TASK_CHARACTERS)}: ${
        Math.min(100, Math.floor(100 * ++done / total))
      }%`;
      if (line !== shown && done < total && realClock.now() - began > QUIET_MS) {
        writeStderr(ERASE_LINE + (shown = line));
      }
      yield item;
    }
  } finally {
    erase();
  }
}
