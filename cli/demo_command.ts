import { Argument } from "@commander-js/extra-typings";
import { demo, FOR_ANY_MODEL } from "../src/app/script/demo.ts";
import { UsageError } from "../src/errors.ts";
import { join } from "../src/host/files/paths.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { lookUpModel, MODEL_IDS } from "../src/models/registry.ts";
import { examples } from "./help.ts";
import { displayCommand } from "./display_flags.ts";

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
    .description("Take a short tour, or run one module's demo.")
    .addArgument(new Argument("[name]", "the demo; none is the tour").choices(DEMOS).argParser(demoName))
    .addHelpText(
      "after",
      examples(["vfd demo", "the tour"], ["vfd demo fu209 --save fu209.gif", "one module, saved as an animation"]),
    )
    .action((name, options) => {
      if (name && name !== FOR_ANY_MODEL && options.model && options.model.id !== name) {
        throw new UsageError(
          `the ${name} demo is for that module alone`,
          `Leave out -m, or run vfd demo ${FOR_ANY_MODEL}.`,
        );
      }
      return demo(name, { ...options, folder: join(import.meta.dirname!, "..", "examples") }, lifetime);
    });
}
