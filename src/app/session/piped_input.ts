// Standard input as a session needs it: piped, or typed at the panel.
import { Alarm } from "../../clock.ts";
import { realClock } from "../../host/real_clock.ts";
import { isTerminal, readStdin } from "../../host/streams.ts";
import type { Terminal } from "../../host/terminal/terminal.ts";
import { Typing } from "../../ui/typing.ts";
import type { Outputs } from "./outputs.ts";

/** How long the programs before this one get to start asking for a password. */
const PROMPT_GRACE_MS = 300;

export function isTyped({ isLive }: Outputs): boolean {
  return isLive && isTerminal("stdin");
}

interface Prompt {
  /** How to begin, for someone who has piped nothing in. */
  readonly advice: string[];
  onEdit?(line: string): void;
}

/** Standard input, or the lines that are typed at the panel. It takes the terminal as soon as that is free. */
export function openStdin(outputs: Outputs, { advice, onEdit }: Prompt): AsyncIterable<Uint8Array> {
  const { live } = outputs;
  if (!live) return readStdin();
  if (!isTyped(outputs)) return takingTerminal(live.terminal, readStdin());
  live.printAbove(advice);
  live.terminal.take();
  if (!live.terminal.hasKeys) return readStdin();
  const typing = live.view.controls = new Typing(onEdit);
  live.update();
  return typing.input;
}

/**
 * Takes the terminal once the input has begun, or has been quiet for a moment. In `sudo tail -f log | vfd` the keyboard
 * is sudo's for as long as it is prompting.
 */
async function* takingTerminal(terminal: Terminal, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const take = () => {
    if (!terminal.isReleased) terminal.take();
    grace.clear();
  };
  const grace: Alarm = new Alarm(realClock, () => terminal.isPrompting ? grace.set(PROMPT_GRACE_MS) : take());
  grace.set(PROMPT_GRACE_MS);
  for await (const chunk of chunks) {
    take();
    yield chunk;
  }
  take();
}
