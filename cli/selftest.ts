import { chosenModel } from "../src/app/model_choice.ts";
import { Session } from "../src/app/session.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { displayCommand, examples } from "./options.ts";

export function selftestCommand(lifetime: Lifetime) {
  return displayCommand("selftest")
    .description("Show the datasheet's test mode, or the font where it has none.")
    .addHelpText("after", examples(["vfd selftest -m fu209 --serial /dev/ttyUSB0", "check a module's wiring"]))
    .action(async (options) => {
      const session = await Session.open(options, { model: chosenModel(options), keepsOwnTime: true }, lifetime);
      const { display, display: { clock } } = session;
      await session.run(async () => {
        display.initialise();
        for (const { content, holdMs } of display.model.selfTest()) {
          await display.ready();
          display.show(content);
          await clock.until(clock.now() + holdMs);
        }
      });
    });
}
