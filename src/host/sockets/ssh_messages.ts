// What ssh says on its standard error: banners and warnings to pass on, and the last words that explain a failure.
import { Alarm, type Clock } from "../../clock.ts";
import { printable } from "../../errors.ts";

const KEPT_CHARACTERS = 16_384;
/** Words wait this long, since those that end a link are given in its error instead. */
const DELAY_MS = 300;

const linesIn = (text: string) => text.split(/[\r\n]+/).map(printable).filter((line) => line.trim() !== "");

export class SshMessages {
  #recent = "";
  #unsaid = "";
  readonly #alarm: Alarm;

  constructor(clock: Clock, private readonly say: (line: string) => void) {
    this.#alarm = new Alarm(clock, () => this.passOn());
  }

  /** Since the start, or since `forget`. */
  get lines(): string[] {
    return linesIn(this.#recent);
  }

  push(text: string): void {
    this.#recent = (this.#recent + text).slice(-KEPT_CHARACTERS);
    this.#unsaid += text;
    if (this.#unsaid.length > KEPT_CHARACTERS) this.passOn();
    else this.#alarm.set(DELAY_MS);
  }

  /** Says those of the waiting lines that are wanted, and drops the others. */
  passOn(isWanted: (line: string) => boolean = () => true): void {
    this.#alarm.clear();
    const lines = linesIn(this.#unsaid);
    this.#unsaid = "";
    for (const line of lines.filter(isWanted)) this.say(line);
  }

  forget(): void {
    this.#recent = "";
  }
}
