// A script from its source to the end of its session.
import type { Clock } from "../../clock.ts";
import type { VfdError } from "../../errors.ts";
import { STDIN_PATH } from "../../host/files/files.ts";
import { keepingPace } from "../../host/files/pace.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { isTerminal } from "../../host/streams.ts";
import type { ModelSpec } from "../../models/model.ts";
import { checkWhole, type Target } from "../../script/checker.ts";
import { BrokenVideo, type OnError } from "../../script/language/script_error.ts";
import { Runner, type Statement } from "../../script/runner.ts";
import { Skipped } from "../../script/skipped.ts";
import { chosenModel } from "../session/model_choice.ts";
import { isTyped, openStdin } from "../session/piped_input.ts";
import { peekModel, type Script, statementsOf, targetFor } from "./script_files.ts";
import { outputsFor, Session } from "../session/session.ts";
import { protectInput, type SessionOptions, wireOf } from "../session/options.ts";

const HOW_TO_BEGIN = ["Type statements, such as: center 1 Hello. vfd run --help lists them."];

function targetOn(model: ModelSpec, options: SessionOptions, script: Script, clock?: Clock): Target {
  return {
    ...targetFor(script, { model, wire: wireOf(model, options) }, { clock }),
    protect: (path) => protectInput(options, path === "-" ? STDIN_PATH : path, script.folder),
  };
}

/** Runs a script on the session's display. */
export async function play(
  { display, layers, options, outputs: { messages, lifetime } }: Session,
  script: Script,
  statements: AsyncIterable<Statement>,
  onError?: OnError,
): Promise<void> {
  const target = targetOn(display.model, options, script, display.clock);
  const runner = new Runner(layers.main, { ...target, notify: messages.warn, signal: lifetime.signal, onError });
  try {
    await runner.run(statements);
  } catch (error) {
    if (!(error instanceof BrokenVideo)) throw error;
    lifetime.failAtExit(error);
  }
}

export async function runScript(script: Script, options: SessionOptions, lifetime: Lifetime): Promise<void> {
  const outputs = await outputsFor(options, { inputs: script.path ? [script.path] : [], keepsOwnTime: true }, lifetime);
  const isStdin = script.path === STDIN_PATH && !script.isWhole;
  const isKeyboard = isStdin && isTyped(outputs);
  const complain = ({ message, hint }: VfdError) => outputs.messages.say(message, hint);
  const skipped = script.isWhole || options.strict || isKeyboard ? undefined : new Skipped(complain);
  const onError = isKeyboard ? complain : skipped?.skip;
  const read = (input = script.bytes()) => {
    const bytes = script.isWhole ? input : keepingPace(input as AsyncIterable<Uint8Array>, script.path!, outputs.clock);
    return statementsOf(script, { onError, bytes, onWarning: outputs.messages.warn });
  };
  // Only the first statement can name the model, so a pipe's panel has to wait for that unless -m has settled it.
  const peeks = script.isWhole || !(options.model || (isStdin && isTerminal("stdin")));
  const [named, statements] = peeks && await Promise.race([peekModel(read()), lifetime.ended]) || [];
  const model = chosenModel(options, named);
  if (script.isWhole && statements) {
    await Promise.race([checkWhole(statements, targetOn(model, options, script)), lifetime.ended]);
  }

  const session = await Session.open(options, { model, outputs }, lifetime);
  const waitsForStdin = isStdin && !peeks;
  const source = script.isWhole
    ? statementsOf(script)
    : statements ?? read(waitsForStdin ? openStdin(outputs, { advice: HOW_TO_BEGIN }) : undefined);
  await session.run(() => play(session, script, source, onError), { waitsForStdin });
  // A signal's own status says more.
  if (skipped?.failure && lifetime.exitStatus === 0) lifetime.failAtExit(skipped.failure);
}
