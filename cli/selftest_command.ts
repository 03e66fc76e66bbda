import { chosenModel } from "../src/app/session/model_choice.ts";
import { Session } from "../src/app/session/session.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { planContent } from "../src/models/planner.ts";
import { examples } from "./help.ts";
import { displayCommand } from "./display_flags.ts";

export function selftestCommand(lifetime: Lifetime) {
  return displayCommand("selftest")
    .description("Show the datasheet's test mode, or the font where it has none.")
    .addHelpText("after", examples(["vfd selftest -m fu209 --serial /dev/ttyUSB0", "check a module's wiring"]))
    .action(async (options) => {
      const session = await Session.open(options, { model: chosenModel(options), keepsOwnTime: true }, lifetime);
      const { display, display: { clock }, layers: { main } } = session;
      await session.run(async () => {
        main.initialise();
        for (const { content, showMs } of display.model.selfTest()) {
          await display.ready();
          main.send((module) => planContent(module, content, display.carries));
          await clock.until(clock.now() + showMs);
        }
      });
    });
}
