import { Argument } from "@commander-js/extra-typings";
import { chosenModel } from "../src/app/session/model_choice.ts";
import { Session } from "../src/app/session/session.ts";
import { UsageError } from "../src/errors.ts";
import { statOf } from "../src/host/files/files.ts";
import { join } from "../src/host/files/paths.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { findModel, lookUpModel, MODEL_IDS } from "../src/models/registry.ts";
import { displayCommand, examples } from "./options.ts";

/** Each fits a standard terminal unfolded. */
const TOUR = ["cu16029", "fu209", "m0216", "cu20045", "gu128x64"];
/** For a model that has no demo under its own name. */
const FOR_ANY_MODEL = "hello";
const DEMOS = [...MODEL_IDS, FOR_ANY_MODEL];

function demoName(text: string): string {
  const name = lookUpModel(text)?.id ?? text.toLowerCase();
  if (!DEMOS.includes(name)) {
    throw new UsageError(`there is no demo named "${text}"`, `The demos are ${DEMOS.join(", ")}.`);
  }
  return name;
}

export function demoCommand(lifetime: Lifetime) {
  return displayCommand("demo")
    .description("Tour five of the modules, or run one demo.")
    .addArgument(new Argument("[name]", "the demo; none is the tour").choices(DEMOS).argParser(demoName))
    .addHelpText(
      "after",
      examples(["vfd demo", "the tour"], ["vfd demo fu209 --save fu209.gif", "one module, saved as an animation"]),
    )
    .action(async (name, options) => {
      if (name && name !== FOR_ANY_MODEL && options.model && options.model.id !== name) {
        throw new UsageError(
          `the ${name} demo is for that module alone`,
          `Leave out -m, or run vfd demo ${FOR_ANY_MODEL}.`,
        );
      }
      const { scriptFromFile, statementsOf } = await import("../src/app/script/script_files.ts");
      const { play, runScript } = await import("../src/app/script/run.ts");
      const pathOf = (demo: string) => join(import.meta.dirname!, "..", "examples", `${demo}.vfd`);
      const hasOwnDemo = (id: string) => statOf(pathOf(id)) !== undefined;
      // A port, a wire and a recording each have one model, so they get its part of the tour.
      const isTied = options.model || options.wire || (options.serial ?? options.i2c ?? options.record) !== undefined;
      if (name || isTied) {
        const model = lookUpModel(name ?? "") ?? chosenModel(options);
        const demo = name !== FOR_ANY_MODEL && hasOwnDemo(model.id) ? model.id : FOR_ANY_MODEL;
        return runScript(scriptFromFile(pathOf(demo)), { ...options, model }, lifetime);
      }
      const session = await Session.open(options, { model: findModel(TOUR[0]), keepsOwnTime: true }, lifetime);
      await session.run(async () => {
        for (const id of TOUR) {
          if (lifetime.signal.aborted) return;
          if (session.display.model.id !== id) session.useModel(findModel(id));
          const script = scriptFromFile(pathOf(id));
          await play(session, script, statementsOf(script));
        }
      });
    });
}
