// `vfd demo`: a script of `examples/`, or the tour.
import { statOf } from "../../host/files/files.ts";
import { join } from "../../host/files/paths.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { findModel, lookUpModel } from "../../models/registry.ts";
import { chosenModel } from "../session/model_choice.ts";
import type { SessionOptions } from "../session/options.ts";
import { outputsFor, Session } from "../session/session.ts";
import { play, runScript } from "./run.ts";
import { scriptFromFile, statementsOf } from "./script_files.ts";

/** Each fits a standard terminal unfolded. */
const TOUR = ["cu16029", "fu209", "m0216", "cu20045", "gu128x64"];
/** For a model that has no demo under its own name. */
export const FOR_ANY_MODEL = "hello";

interface DemoOptions extends SessionOptions {
  /** Where the scripts are. */
  readonly folder: string;
}

/** Each stop is a session of its own, on the same outputs. */
async function tour(options: DemoOptions, lifetime: Lifetime): Promise<void> {
  const outputs = await outputsFor(options, { keepsOwnTime: true }, lifetime);
  let previous: Session | undefined;
  for (const id of TOUR) {
    if (lifetime.signal.aborted) return;
    previous?.layers.close();
    const session = await Session.open(options, { model: findModel(id), outputs }, lifetime);
    session.layers.setDim(previous?.layers.sentDim);
    const script = scriptFromFile(join(options.folder, `${id}.vfd`));
    await session.run(() => play(session, script, statementsOf(script)));
    previous = session;
  }
}

export function demo(name: string | undefined, options: DemoOptions, lifetime: Lifetime): Promise<void> {
  // Each of these is for one model, and so gets only that one's demo.
  const { model: named, wire, serial, i2c, record, state, folder } = options;
  if ((name ?? named ?? wire ?? serial ?? i2c ?? record ?? state) === undefined) return tour(options, lifetime);
  const model = lookUpModel(name ?? "") ?? chosenModel(options);
  const own = join(folder, `${model.id}.vfd`);
  const path = name !== FOR_ANY_MODEL && statOf(own) ? own : join(folder, `${FOR_ANY_MODEL}.vfd`);
  return runScript(scriptFromFile(path), { ...options, model }, lifetime);
}
