// What vfd has to say while it runs: round the panel if there is one, and otherwise on standard error.
import { Alarm } from "../../clock.ts";
import { realClock } from "../../host/real_clock.ts";
import { isTerminal, messageLines, report } from "../../host/streams.ts";
import type { LiveScreen } from "../../host/terminal/live_screen.ts";
import { INK } from "../../render/blocks/inks.ts";
import type { StatusItem } from "../../ui/status_line.ts";

const NOTE_MS = 5000;

export class Messages {
  #note?: string;
  readonly #givenAdvice = new Set<string>();
  readonly #noteEnd = new Alarm(realClock, () => this.#setNote(undefined));

  constructor(private readonly live: () => LiveScreen | undefined) {}

  /** Something to keep. */
  readonly say = (message: string, hint?: string): void => {
    const live = isTerminal("stderr") && this.live();
    if (live) live.printAbove(messageLines(message, hint));
    else report(message, hint);
  };

  readonly warn = (message: string): void => this.say(`warning: ${message}`);

  /** For input that is meant for something else. Each advice is given once. */
  readonly hint = (message: string, advice: string): void => {
    if (!this.#givenAdvice.has(advice)) this.say(message, advice);
    this.#givenAdvice.add(advice);
  };

  /** Something that passes, and is on the status line for a moment. */
  readonly note = (message: string): void => {
    if (!this.live()) return report(message);
    this.#setNote(message);
    this.#noteEnd.set(NOTE_MS);
  };

  status(): StatusItem[] {
    return this.#note && this.live()?.terminal.isTaken ? [{ text: this.#note, ink: INK.warning }] : [];
  }

  #setNote(note: string | undefined): void {
    this.#note = note;
    this.live()?.update();
  }
}
