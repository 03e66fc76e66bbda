// A script from its source to the end of its session.
import type { VfdError } from "../errors.ts";
import { STDIN_PATH } from "../host/files/files.ts";
import type { Lifetime } from "../host/lifetime.ts";
import { isTerminal, report } from "../host/streams.ts";
import type { ModelSpec } from "../models/model.ts";
import type { Target } from "../script/checker.ts";
import type { OnError } from "../script/errors.ts";
import { Runner } from "../script/runner.ts";
import { Skipped } from "../script/skipped.ts";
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

function targetOn(session: Session, script: Script): Target {
  const { display, wire } = session;
  return {
    ...targetFor(script, { model: display.model, wire }),
    protect: (path) => session.protect(path, script.folder),
  };
}

/** Runs a script on the session's display. */
export function play(
  session: Session,
  script: Script,
  statements: AsyncIterable<Statement>,
  onError?: OnError,
): Promise<void> {
  const { display, outputs, lifetime } = session;
  const notify = (message: string) => outputs.warn(message);
  return new Runner(display, { ...targetOn(session, script), notify, signal: lifetime.signal, onError }).run(
    statements,
  );
}

export async function runScript(script: Script, options: ScriptOptions, lifetime: Lifetime): Promise<void> {
  const isKeyboard = script.path === STDIN_PATH && isTerminal("stdin");
  const started: { session?: Session } = {};
  const complain = ({ message, hint }: VfdError) =>
    started.session ? started.session.outputs.say(message, hint) : report(message, hint);
  const piped = () => keepingPace(script.bytes() as AsyncIterable<Uint8Array>, () => started.session?.clock);
  const skipped = script.isWhole || options.strict ? undefined : new Skipped(complain);
  // Only the first statement can name the model, so a pipe's panel has to wait for that unless -m has settled it.
  const peeks = script.isWhole || !(options.model || isKeyboard);
  const peeked = peeks
    ? await Promise.race([
      peekModel(statementsOf(script, skipped?.skip, script.isWhole ? undefined : piped())),
      lifetime.ended,
    ])
    : undefined;
  const [named, statements] = peeked ?? [];
  const plan = { model: chosenModel(options, named), inputs: script.path ? [script.path] : [], keepsOwnTime: true };
  const session = started.session = new Session(options, plan, lifetime);
  if (script.isWhole && statements) {
    await Promise.race([checkWhole(statements, targetOn(session, script)), lifetime.ended]);
  }

  await session.run(() => {
    if (isKeyboard && isTyped(session)) {
      return play(session, script, readStatements(typedInput(session, HOW_TO_BEGIN), script, complain), complain);
    }
    if (peeks) session.outputs.live?.start();
    if (script.isWhole) return play(session, script, statementsOf(script));
    return play(
      session,
      script,
      statements ?? statementsOf(script, skipped?.skip, startingLive(session, piped())),
      skipped?.skip,
    );
  });
  // A signal's own status says more.
  if (skipped?.failure && lifetime.exitStatus === 0) lifetime.fail(skipped.failure);
}
