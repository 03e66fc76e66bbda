import { serve } from "../src/app/tail/tail.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples } from "./help.ts";
import { logCommand } from "./display_flags.ts";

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
    .action((options) => serve(options, lifetime));
}
