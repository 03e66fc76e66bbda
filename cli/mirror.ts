import { Option } from "@commander-js/extra-typings";
import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { checkHost, splitCommand } from "../src/mirror/names.ts";
import { examples, nameOption, viewCommand } from "./options.ts";

export function mirrorCommand(lifetime: Lifetime) {
  return viewCommand("mirror")
    .description("Watch a shared display, here or over SSH.")
    .argument("[host]", "where the display is, as ssh takes it; none is here", checkHost)
    .optionsGroup("Display:")
    .addOption(nameOption())
    .option("--list", "list the shared displays")
    .option("--once", "take the present glass and exit")
    .option("--ssh <command>", "run this in place of ssh, with its options", splitCommand)
    .option("--remote-vfd <command>", "how to run vfd at the far end (default: vfd)")
    .addOption(new Option("--stdio", "be the far end of vfd mirror HOST").hideHelp())
    .addHelpText(
      "after",
      examples(
        ["vfd mirror pi@shelf", "watch a display on another machine"],
        ['vfd mirror --ssh "ssh -p 2222" pi@shelf --name builds', "another port, another display"],
        ["vfd mirror --once --save now.png", "photograph the display that is shared here"],
      ),
    )
    .action(async (host, options) => {
      if (host === undefined && (options.ssh || options.remoteVfd)) {
        throw new UsageError("--ssh and --remote-vfd need a host", "Write it as: vfd mirror HOST");
      }
      const { farEnd, listDisplays, watch } = await import("../src/app/mirror.ts");
      const route = host === undefined
        ? undefined
        : { host, ssh: options.ssh ?? ["ssh"], remoteVfd: options.remoteVfd ?? "vfd" };
      if (options.stdio) await Promise.race([farEnd(options), lifetime.ended]);
      else if (options.list) await listDisplays(route, lifetime);
      else await watch(route, options, lifetime);
    });
}
