// A script from its source to the end of its session.
import { STDIN_PATH } from "../host/files/files.ts";
import type { Lifetime } from "../host/lifetime.ts";
import { isTerminal } from "../host/streams.ts";
import type { ModelSpec } from "../models/model.ts";
import type { ScriptError } from "../script/errors.ts";
import { Runner } from "../script/runner.ts";
import { readStatements } from "../script/source.ts";
import type { Statement } from "../script/statements.ts";
import { chosenModel } from "./model_choice.ts";
import { isTyped, keepingPace, startingLive, typedInput } from "./piped_input.ts";
import { checkWhole, peekModel, type Script, statementsOf, targetFor } from "./script_files.ts";
import { Session, type SessionOptions } from "./session.ts";

const HOW_TO_BEGIN = ["Type statements, such as: center 1 Hello. vfd run --help lists them."];

export interface ScriptOptions extends SessionOptions {
  readonly model?: ModelSpec;
}

/** Runs a script on the session's display. */
export function play(
  session: Session,
  script: Script,
  statements: AsyncIterable<Statement>,
  onError?: (error: ScriptError) => void,
): Promise<void> {
  const { display, wire, outputs, lifetime } = session;
  const target = targetFor(script, { model: display.model, wire });
  const runner = new Runner(display, {
    ...target,
    notify: (message) => outputs.warn(message),
    signal: lifetime.signal,
  });
  return runner.run(statements, onError);
}

export async function runScript(
  script: Script,
  options: ScriptOptions,
  lifetime: Lifetime,
): Promise<void> {
  const isKeyboard = script.path === STDIN_PATH && isTerminal("stdin");
  // Only the first statement can name the model, so a pipe's panel has to wait for that unless -m has settled it.
  const peeks = script.isWhole || !(options.model || isKeyboard);
  const peeked = peeks ? await Promise.race([peekModel(statementsOf(script)), lifetime.ended]) : undefined;
  const [named, statements] = peeked ?? [];
  const model = chosenModel(options, named);
  const session = new Session(
    options,
    { model, inputs: script.path ? [script.path] : [], keepsOwnTime: true },
    lifetime,
  );
  if (script.isWhole && statements) {
    await Promise.race([
      checkWhole(statements, targetFor(script, { model, wire: session.wire })),
      lifetime.ended,
    ]);
  }

  await session.run(() => {
    if (isKeyboard && isTyped(session)) {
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
