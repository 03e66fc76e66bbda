// Puts the commands together, and turns commander's complaints into the project's own errors.
import { Command, CommanderError, type CommandUnknownOpts } from "@commander-js/extra-typings";
import manifest from "../deno.json" with { type: "json" };
import { UsageError } from "../src/errors.ts";
import { HINTS } from "../src/hints.ts";
import { attempt } from "../src/host/system_errors.ts";
import { statOf } from "../src/host/files/files.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { writeStdout } from "../src/host/streams.ts";
import { nearestWord } from "../src/suggest.ts";
import { configureHelp, examples, wantsBriefHelp } from "./help.ts";

const DEFAULT_COMMAND = "tail";

type Maker = (lifetime: Lifetime, program: CommandUnknownOpts) => CommandUnknownOpts;

const COMMANDS: Record<string, () => Promise<Maker>> = {
  tail: async () => (await import("./tail_command.ts")).tailCommand,
  run: async () => (await import("./run_command.ts")).runCommand,
  raw: async () => (await import("./raw_command.ts")).rawCommand,
  serve: async () => (await import("./serve_command.ts")).serveCommand,
  send: async () => (await import("./send_command.ts")).sendCommand,
  mirror: async () => (await import("./mirror_command.ts")).mirrorCommand,
  demo: async () => (await import("./demo_command.ts")).demoCommand,
  selftest: async () => (await import("./selftest_command.ts")).selftestCommand,
  models: async () => (await import("./models_command.ts")).modelsCommand,
  ports: async () => (await import("./ports_command.ts")).portsCommand,
  completions: async () => (await import("./completions_command.ts")).completionsCommand,
};

/** Loading takes time, so a command is left out unless it is named, or the call needs them all. */
function commandsNeeded(words: readonly string[]): string[] {
  const needsAll = words.some((word) => ["help", "-h", "--help", "completions"].includes(word));
  const named = Object.keys(COMMANDS).filter((name) => needsAll || words.includes(name));
  return named.includes(words[0]) ? named : [...new Set([DEFAULT_COMMAND, ...named])];
}

async function buildProgram(words: readonly string[], lifetime: Lifetime): Promise<CommandUnknownOpts> {
  const program = new Command("vfd")
    .description("Shows logs, scripts and raw bytes on an emulated vacuum fluorescent display, and on a real one.")
    .usage("[command] [options] [file...]")
    .version(manifest.version, "-V, --version", "print the version")
    .enablePositionalOptions()
    .addHelpText(
      "after",
      `\nWith no command, vfd is vfd tail. Each command's -h lists its everyday options,\nand --help all.\n${
        examples(
          ["vfd demo", "take the tour"],
          ["journalctl -f | vfd -m cu16029", "tail a log on another module"],
          ["vfd run -m cu16029 -e 'center 1 Hello' --save hello.png", "script a picture"],
          ["vfd mirror pi@shelf", "watch a display over SSH"],
        )
      }`,
    );
  for (const name of commandsNeeded(words)) program.addCommand((await COMMANDS[name]())(lifetime, program));
  return program;
}

/** The words that are neither a command's options nor their values. A copy reads them, since reading sets options. */
function operandsOf({ options }: CommandUnknownOpts, words: readonly string[]): string[] {
  const copy = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const { flags } of options) copy.option(flags);
  return attempt(() => copy.parseOptions([...words]).operands) ?? [];
}

/** Commander wants the command first, but options may come before it, and `tail` may be left out. */
function withCommandFirst({ commands }: CommandUnknownOpts, words: readonly string[]): readonly string[] {
  if (["help", "-h", "--help", "-V", "--version"].includes(words[0])) return words;
  for (const command of commands) {
    const isFirstOperand = (word: string, at: number) =>
      word === command.name() && !words.slice(0, at).includes("--") &&
      operandsOf(command, words.slice(0, at + 1)).join() === word;
    const at = words.findIndex(isFirstOperand);
    if (at >= 0) return [command.name(), ...words.toSpliced(at, 1)];
  }
  const [first = ""] = operandsOf(commands[0], words);
  const meant = /^[a-z]{3,}$/i.test(first) && !statOf(first) && nearestWord(first, [...Object.keys(COMMANDS), "help"]);
  if (meant && meant !== first) {
    throw new UsageError(`"${first}" is neither a command nor a file`, `Did you mean "vfd ${meant}"?`);
  }
  return [DEFAULT_COMMAND, ...words];
}

function toUsageError({ message, code }: CommanderError, command: string): UsageError {
  const [problem, suggestion] = message.replace(/^error: /, "").split(/\n|(?<=is invalid[^.]*)\. /);
  const mayBeText = command === "send" && code === "commander.unknownOption";
  const otherwise = mayBeText ? HINTS.dashedText.advice : `See vfd ${command} --help.`;
  const hint = suggestion?.replace(/^\((.*)\)$/, "$1") ?? otherwise;
  return new UsageError(problem.replace(/\.$/, ""), hint);
}

export async function runProgram(args: readonly string[], lifetime: Lifetime): Promise<void> {
  const program = await buildProgram(args, lifetime);
  let printed = "";
  for (const command of [program, ...program.commands]) {
    configureHelp(command, { isBrief: wantsBriefHelp(args) });
    command.exitOverride();
    command.configureOutput({ writeOut: (text) => printed += text, writeErr: (text) => printed += text });
  }
  const words = withCommandFirst(program, args);
  try {
    await program.parseAsync(words, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.code === "commander.help" && error.exitCode !== 0) {
      throw new UsageError(`unknown command "${words[1]}"`, "See vfd --help.");
    }
    if (error.exitCode !== 0) throw toUsageError(error, words[0]);
    await writeStdout(printed);
  }
}
