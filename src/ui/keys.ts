// deno-lint-ignore-file no-control-regex -- keys arrive as control sequences

// deno-fmt-ignore
const NAMES: Record<string, string> = {
  "\t": "tab", "\r": "enter", "\n": "enter", "\x7f": "backspace", "\b": "backspace", "\x1b": "escape",
  "\x03": "ctrl-c", "\x04": "ctrl-d", "\x0c": "ctrl-l", "\x15": "ctrl-u", "\x1a": "ctrl-z", "\x1c": "ctrl-\\",
  "[A": "up", "[B": "down", "[C": "right", "[D": "left", "[H": "home", "[F": "end",
  "[1~": "home", "[7~": "home", "[4~": "end", "[8~": "end", "[5~": "page-up", "[6~": "page-down",
};

const KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|\r\n|./gsu;

/** A printable key as itself, and any other that is known by a name of several letters. */
export function parseKeys(input: string): string[] {
  return (input.match(KEY) ?? []).flatMap((key) => {
    if (!/^\p{Cc}/u.test(key)) return key;
    return NAMES[key === "\r\n" ? "\r" : key.replace(/^\x1b[[O]/, "[")] ?? [];
  });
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
