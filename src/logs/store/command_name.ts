// The name that a verdict gives to a shell command.
import { NAME_CHARACTERS } from "../../limits.ts";
import { cleanLine } from "../../text/clean.ts";

const WORD = String.raw`(?:[^\s'"\\;&|<>()]|\\.|'[^']*'|"[^"]*")+`;
/** What names nothing, a word, or the end of a simple command. */
const TOKEN = new RegExp(String.raw`#.*|\\\n|\d*[<>]+&?\s*${WORD}|(?<word>${WORD})|(?<end>[;&|()\n])`, "g");
/** Assignments may hold secrets. */
const NO_PROGRAM = /^[A-Za-z_]\w*=|^[{}!]$/;

/** These only prepare for the commands that follow. */
const PREPARING = ["cd", "pushd", "set", "export", "unset", "umask", "ulimit", "source", ".", "trap"];

/** The programs that run another: their options that take a value, and how many operands are their own. */
const WRAPPERS = new Map(Object.entries({
  chronic: {},
  chrt: { operands: 1 },
  command: {},
  doas: { valued: "-u -C" },
  env: { valued: "-u --unset -C --chdir" },
  exec: { valued: "-a" },
  flock: { valued: "-w --wait --timeout -E --conflict-exit-code", operands: 1 },
  ionice: { valued: "-c --class -n --classdata" },
  nice: { valued: "-n --adjustment" },
  nohup: {},
  setsid: {},
  stdbuf: { valued: "-i -o -e" },
  sudo: { valued: "-u --user -g --group -p --prompt -C -D --chdir -T" },
  taskset: { operands: 1 },
  time: { valued: "-f --format -o --output" },
  timeout: { valued: "-s --signal -k --kill-after", operands: 1 },
} as Record<string, { valued?: string; operands?: number }>));

const unquoted = (word: string) => word.replace(/\\(.)|'([^']*)'|"([^"]*)"/g, "$1$2$3");

function simpleCommandsOf(command: string): string[][] {
  const commands: string[][] = [[]];
  for (const { groups } of command.matchAll(TOKEN)) {
    if (groups!.end) commands.push([]);
    if (groups!.word && !NO_PROGRAM.test(groups!.word)) commands.at(-1)!.push(unquoted(groups!.word));
  }
  return commands.filter((words) => words.length > 0);
}

function programOf([path, ...words]: readonly string[]): string {
  const program = path.replace(/^.*\/(?=.)|=.*/gs, "");
  const wrapper = WRAPPERS.get(program);
  let operands = wrapper?.operands ?? 0;
  for (let at = 0; wrapper && at < words.length; at++) {
    if (wrapper.valued?.split(" ").includes(words[at])) at++;
    else if (program === "flock" && words[at] === "-c") return nameOf(words[at + 1] ?? program);
    else if (!words[at].startsWith("-") && operands-- === 0) return programOf(words.slice(at));
  }
  return program;
}

/** The base name of the first word that does the work. */
export function nameOf(command: string): string {
  const programs = simpleCommandsOf(command).map(programOf);
  const name = programs.find((program) => !PREPARING.includes(program)) ?? programs[0] ?? "";
  return cleanLine(name).slice(0, 2 * NAME_CHARACTERS).toWellFormed() || "sh";
}
