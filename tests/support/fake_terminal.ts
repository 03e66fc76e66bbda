// deno-lint-ignore-file no-control-regex -- it speaks control sequences
import { ioctl, libc, readDescriptor } from "../../src/host/libc.ts";
import { openPty } from "../../src/host/ports/virtual_port.ts";
import { bytesOf, pause, start } from "./process.ts";

const TIOCSWINSZ = 0x5414;
const QUESTIONS = { version: "\x1b[>0q", cell: "\x1b[16t", kitty: "a=q", attributes: "\x1b[c", secondary: "\x1b[>c" };
const QUESTION = /\x1b\[>0q|\x1b\[16t|a=q(?=,)|\x1b\[>?c/g;

/** What real terminals reply. `pixels` is the window's size as the system has it. */
export const ANSWERS = {
  kitty: {
    version: "\x1bP>|kitty(0.26.5)\x1b\\",
    cell: "\x1b[6;20;10t",
    kitty: "\x1b_Gi=31;OK\x1b\\",
    attributes: "\x1b[?62;c",
    pixels: [800, 480],
  },
  sixel: {
    version: "\x1bP>|foot(1.13.1)\x1b\\",
    cell: "\x1b[6;20;10t",
    attributes: "\x1b[?62;4;22c",
    pixels: [800, 480],
  },
};

/**
 * Runs a shell line on an 80x24 pty of its own, which answers questions as told: after `delayMs`, and a byte at a time
 * if `trickles`. While `isSlow` is set it reads as slowly as a bad link.
 */
export function fakeTerminal(folder, line, answers, env = {}) {
  const c = libc();
  const { master, slave, device } = openPty(c);
  const send = (text) => c.write(master, bytesOf(text), BigInt(bytesOf(text).length));
  const resize = (columns, rows, [width, height] = [0, 0]) =>
    ioctl(master, TIOCSWINSZ, new Uint8Array(Uint16Array.of(rows, columns, width, height).buffer));
  resize(80, 24, answers.pixels);
  const child = start(["setsid", "-w", "sh", "-c", `exec sh -c "$0" <> ${device} >&0 2>&0`, `stty sane; ${line}`], {
    cwd: folder.path,
    env: { ...folder.env, TERM: "xterm-256color", ...env },
  });
  const stop = new AbortController();
  const terminal = { slave, output: "", asked: [], send, resize, isSlow: false, exited: child.finish() };
  let replying = Promise.resolve();
  const reply = async (text, due) => {
    if (due > performance.now()) await pause(due - performance.now());
    for (const part of answers.trickles ? text : [text]) {
      send(part);
      if (answers.trickles) await pause(2);
    }
  };
  const reading = (async () => {
    const decoder = new TextDecoder();
    let searched = 0;
    for await (const bytes of readDescriptor(c, master, stop.signal)) {
      terminal.output += decoder.decode(bytes, { stream: true });
      const from = searched;
      for (const { 0: question, index } of terminal.output.slice(from).matchAll(QUESTION)) {
        const name = Object.keys(QUESTIONS).find((name) => QUESTIONS[name] === question);
        const due = performance.now() + (answers.delayMs ?? 0);
        searched = from + index + question.length;
        terminal.asked.push(name);
        if (answers[name]) replying = replying.then(() => reply(answers[name], due));
      }
      if (terminal.isSlow) await pause(400);
    }
  })();
  return Object.assign(terminal, {
    async [Symbol.asyncDispose]() {
      stop.abort();
      await Promise.all([reading, replying]);
      c.close(master);
      c.close(slave);
      await terminal.exited;
    },
  });
}
