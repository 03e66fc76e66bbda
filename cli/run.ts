import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { isTyped, keepingPace, startingLive, typedInput } from "../src/host/piped_input.ts";
import {
  checkWhole,
  peekModel,
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../src/host/script_files.ts";
import { Session, type SessionOptions } from "../src/host/session.ts";
import type { Module } from "../src/models/model.ts";
import type { ScriptError } from "../src/script/errors.ts";
import { Runner } from "../src/script/runner.ts";
import { readStatements } from "../src/script/source.ts";
import { type Statement, SYNTAX } from "../src/script/statements.ts";
import { chosenModule, displayCommand, encodingOption, examples } from "./options.ts";

const HOW_TO_BEGIN = ["Type statements, such as: center 1 Hello. vfd run --help lists them."];

/** Runs a script on the session's display. */
export function play(
  session: Session,
  script: Script,
  statements: AsyncIterable<Statement>,
  onError?: (error: ScriptError) => void,
): Promise<void> {
  const { display, line, outputs, lifetime } = session;
  const target = targetFor(script, { module: display.module, wire: line?.wire });
  const runner = new Runner(display, {
    ...target,
    notify: (message) => outputs.warn(message),
    signal: lifetime.signal,
  });
  return runner.run(statements, onError);
}

export async function runScript(
  script: Script,
  options: SessionOptions & { model?: Module },
  lifetime: Lifetime,
): Promise<void> {
  const isTerminal = script.name === "stdin" && Deno.stdin.isTerminal();
  // Only the first statement can name the model, so a pipe's panel has to wait for that unless -m has settled it.
  const peeks = script.isWhole || !(options.model || isTerminal);
  const peeked = peeks ? await Promise.race([peekModel(statementsOf(script)), lifetime.ended]) : undefined;
  const [named, statements] = peeked ?? [];
  const module = chosenModule(options, named);
  const session = new Session(
    options,
    { module, inputs: script.path ? [script.path] : [], keepsOwnTime: true },
    lifetime,
  );
  if (script.isWhole && statements) {
    await checkWhole(statements, targetFor(script, { module, wire: session.line?.wire }));
  }

  await session.run(() => {
    if (isTerminal && isTyped(session)) {
      const complain = ({ message, hint }: ScriptError) => session.outputs.say(message, hint);
      return play(session, script, readStatements(typedInput(session, HOW_TO_BEGIN), script, complain), complain);
    }
    if (peeks) session.outputs.live?.start();
    if (script.isWhole) return play(session, script, statementsOf(script));
    const piped = statements ??
      statementsOf(script, startingLive(session, script.bytes() as AsyncIterable<Uint8Array>));
    return play(session, script, keepingPace(session, piped));
  });
}

export function runCommand(lifetime: Lifetime) {
  const statements = [...SYNTAX].map(([keyword, { takes }]) => `  ${keyword} ${takes}`.trimEnd()).join("\n");
  return displayCommand("run")
    .description("Run a script from a file or standard input.")
    .argument("[script]", "the script's file; - or none is standard input")
    .optionsGroup("Input:")
    .option(
      "-e, --execute <statement>",
      "run this in place of a file; may be repeated",
      (line, lines: string[] = []) => [...lines, line],
    )
    .addOption(encodingOption())
    .addHelpText(
      "after",
      `\nStatements:\n${statements}\n` + examples(
        ["vfd run -e 'center 1 Hello' -e 'bar 2 60'", "two statements"],
        ['while sleep 1; do echo "center 1 $(date +%T)"; done | vfd run', "a clock"],
        ["vfd run demo.vfd --save demo.gif", "save a script as an animation"],
      ),
    )
    .action((path, options) => {
      if (path !== undefined && options.execute) throw new UsageError("give either a script or -e, not both");
      const script = options.execute
        ? scriptFromLines(options.execute, "-e")
        : path === undefined || path === "-"
        ? scriptFromStdin()
        : scriptFromFile(path);
      return runScript({ ...script, encoding: options.encoding }, options, lifetime);
    });
}
