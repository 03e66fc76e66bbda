import { logOptionsOf } from "../src/app/tail/log_options.ts";
import { chosenModel } from "../src/app/session/model_choice.ts";
import { Session } from "../src/app/session/session.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples, logCommand } from "./options.ts";
import { attachConsole } from "./tail.ts";

export function serveCommand(lifetime: Lifetime) {
  return logCommand("serve")
    .description("Hold a shared display that has no input of its own.")
    .addHelpText(
      "after",
      examples(
        ["vfd serve -m fu209 --serial /dev/ttyUSB0", "let many programs share one module, with vfd send"],
        ["vfd serve -m cu20045 --name builds", "a second display"],
      ),
    )
    .action(async (options) => {
      const logOptions = await logOptionsOf(options);
      const session = await Session.open({ ...options, share: true }, { model: chosenModel(options) }, lifetime);
      const log = session.log(logOptions);
      session.layers.main.initialise();
      await attachConsole(session, log, options.console);
      await session.run(() => lifetime.ended);
    });
}
