// deno-lint-ignore-file no-control-regex -- keys arrive as control sequences

import { Alarm, type Clock } from "../clock.ts";

// deno-fmt-ignore
const NAMES: Record<string, string> = {
  "\t": "tab", "\r": "enter", "\n": "enter", "\x7f": "backspace", "\b": "backspace", "\x1b": "escape",
  "\x03": "ctrl-c", "\x04": "ctrl-d", "\x0c": "ctrl-l", "\x15": "ctrl-u", "\x1a": "ctrl-z", "\x1c": "ctrl-\\",
  "[A": "up", "[B": "down", "[C": "right", "[D": "left", "[H": "home", "[F": "end",
  "[1~": "home", "[7~": "home", "[4~": "end", "[8~": "end", "[5~": "page-up", "[6~": "page-down",
};

/**
 * A string that a terminal sends in reply, a key of the Linux console or of rxvt, a control sequence, or one
 * character. Readers of keys in libraries take a terminal's replies for keys.
 */
const TOKEN =
  /\x1b(?:P>\||_G)\P{Cc}*(?:\x1b\\)?|\x1b\[\[[A-E]|\x1b\[\d+\$|\x1b\t|\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[\d;]*.|\r\n|./gsu;
const UNFINISHED = /\x1b(?:(?:P>\||_G)\P{Cc}*\x1b?|\[\[|\[(?!\d+\$)[0-?]*[ -/]*|P>?|_|O[\d;]*)?$/u;
const REPLY = /^\x1b(?:P|_|\[[?>].*c$|\[.*t$)/su;

/** How long the rest of a sequence may take, before Esc counts as the key. A reply may come over a slow link. */
const REST_MS = { key: 25, reply: 2000 };
/** A longer sequence is no reply, and is dropped. */
const SEQUENCE_CHARACTERS = 4096;

export interface Listener {
  /** A printable key as itself, and any other that is known by a name of several letters. */
  onKey(key: string): void;
  onReply(reply: string): void;
  awaitsReply(): boolean;
}

/** Tells keys from the terminal's replies, however the two are mixed and split. */
export class KeyParser {
  #unfinished = "";
  readonly #restTimeout: Alarm;

  constructor(clock: Clock, private readonly listener: Listener) {
    this.#restTimeout = new Alarm(clock, () => this.#parse(this.#unfinished, this.#unfinished.length));
  }

  push(text: string): void {
    const input = this.#unfinished + text;
    this.#parse(input, UNFINISHED.exec(input)?.index ?? input.length);
  }

  stop(): void {
    this.#restTimeout.clear();
  }

  #parse(input: string, end: number): void {
    this.#unfinished = input.length - end > SEQUENCE_CHARACTERS ? "" : input.slice(end);
    this.stop();
    if (this.#unfinished) this.#restTimeout.set(this.listener.awaitsReply() ? REST_MS.reply : REST_MS.key);
    for (const token of input.slice(0, end).match(TOKEN) ?? []) {
      const key = /^\p{Cc}/u.test(token) ? NAMES[token === "\r\n" ? "\r" : token.replace(/^\x1b[[O]/, "[")] : token;
      if (key) this.listener.onKey(key);
      else if (REPLY.test(token)) this.listener.onReply(token);
    }
  }
}

function isPrintableKey(key: string): boolean {
  return [...key].length === 1;
}

/** A line being typed, after a key. Nothing if the key does not edit. */
export function editLine(line: string, key: string, limit: number): string | undefined {
  if (key === "backspace") return line.replace(/.$/su, "");
  if (key === "ctrl-u") return "";
  return isPrintableKey(key) ? (line.length < limit ? line + key : line) : undefined;
}
