import assert from "node:assert/strict";
import { KeyParser } from "../../../src/ui/keys.ts";
import { ManualClock } from "../../support/modules.ts";
import { run, testWith } from "../../support/process.ts";

/** By terminfo's name. Any other key must give nothing. */
const MEANINGS = {
  kcuu1: "up",
  kcud1: "down",
  kcub1: "left",
  kcuf1: "right",
  khome: "home",
  kend: "end",
  kpp: "page-up",
  knp: "page-down",
  kbs: "backspace",
  kspd: "ctrl-z",
};

const unescaped = (text) =>
  text.replace(/\\E|\^.|\\\d{3}|\\./g, (code) => {
    if (code === "\\E") return "\x1b";
    if (code[0] === "^") return String.fromCharCode(code.charCodeAt(1) ^ 0x40);
    return code.length === 4 ? String.fromCharCode(parseInt(code.slice(1), 8)) : code[1];
  });

testWith(["infocmp"], "no key of terminfo's entries is taken for another, whole or a byte at a time", async () => {
  for (const terminal of ["xterm", "rxvt", "rxvt-unicode", "linux", "screen", "tmux"]) {
    const { stdout } = await run(["infocmp", "-1", "-x", terminal]);
    const keys = [...stdout.matchAll(/^\t(k(?!mous)\w+)=(.*),$/gm)].map(([, name, text]) => [name, unescaped(text)]);
    assert.ok(keys.length > 20, terminal);
    // Some entries give a sequence a second name, and rxvt has Home and End as Find and Select too.
    const meanings = new Map([["\x1b[1~", "home"], ["\x1b[4~", "end"]]);
    // rxvt sends for an arrow with Ctrl and Shift what others send for that arrow alone.
    for (const [index, arrow] of ["up", "down", "right", "left"].entries()) {
      meanings.set(`\x1bO${"ABCD"[index]}`, arrow);
    }
    for (const [name, sequence] of keys) if (name in MEANINGS) meanings.set(sequence, MEANINGS[name]);
    for (const [name, sequence] of keys) {
      for (const pieces of [[`${sequence}x`], [...sequence, "x"]]) {
        const heard = [];
        const parser = new KeyParser(new ManualClock(), {
          onKey: (key) => heard.push(key),
          onReply() {},
          awaitsReply: () => false,
        });
        for (const piece of pieces) parser.push(piece);
        assert.deepEqual(heard, [meanings.get(sequence) ?? [], "x"].flat(), `${terminal} ${name}`);
      }
    }
  }
});
