// What is said, once, when the input is plainly meant for something else.
// deno-lint-ignore-file no-control-regex -- the signs are control bytes

export interface Hint {
  /** What follows the name of the input. */
  readonly message: string;
  readonly advice: string;
  /** Is found in the start of a text input, with a character for each byte. */
  readonly sign?: RegExp;
}

/** So much of an input is looked at. */
export const HINT_BYTES = 256;

/** PNG, JPEG and GIF. No text starts so. */
export const BINARY_PICTURE = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/;

export const HINTS = {
  picture: {
    message: "is a picture",
    advice: "To draw a PNG or Netpbm file, use: vfd run -m gu128x64 -e 'image FILE'",
    sign: new RegExp(
      String.raw`${BINARY_PICTURE.source}|^(RIFF....WEBP|BM....\0\0\0\0|P[1-6]\r?\n(#.*\r?\n)*\d+ \d+\r?\n)`,
    ),
  },
  fullScreen: {
    message: "is from a full-screen program",
    advice: "To watch a command, use: vfd --every 1s --exec COMMAND",
    // The other screen, the start of curses, and the keypad with a cleared screen.
    sign: /\x1b\[\?(1049|1047|47)h|\x1b\[4l\x1b\[\?7h|\x1b\[\?1h\x1b=(\x1b\[\?25l)?\x1b\[H/,
  },
  moduleBytes: {
    message: "has a module's control bytes",
    advice: "To give them to the module, use: vfd raw",
    // A backpack's prefix, a reset, and what a program would begin with to clear or set up a module.
    sign: /\xfe[\x01\x02\x0c]|^\xfe[\x80-\xd4X]|\x1b[@I]|^\x1b[HLQ]|^[\x0c\x0e\x11-\x16\x1f][^\r\n]/,
  },
  pastScale: {
    message: "keeps going past its scale",
    advice: "Set that first, as for cava's default: scale PLACE 0 1000",
  },
  dashedText: {
    message: "unknown option",
    advice: "To send text that starts with a dash, put -- before it: vfd send -- TEXT",
  },
} satisfies Record<string, Hint>;

export function hintFor(head: Uint8Array): Hint | undefined {
  const start = String.fromCharCode(...head.subarray(0, HINT_BYTES));
  return Object.values<Hint>(HINTS).find(({ sign }) => sign?.test(start));
}
