import { Option } from "@commander-js/extra-typings";
import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { checkHost, splitCommand } from "../src/sharing/names.ts";
import { examples } from "./help.ts";
import { viewCommand } from "./display_flags.ts";
import { count, nameOption, withFilterOptions } from "./shared_flags.ts";

const FOR_HISTORY = ["lines", "since", "follow", "full", "level", "grep", "exclude", "ignoreCase"];
/** What has no meaning where no glass is drawn. */
const FOR_GLASS = ["list", "once", "print", "save", "console"];

export function mirrorCommand(lifetime: Lifetime) {
  const command = viewCommand("mirror")
    .description("Watch a shared display, here or over SSH, or ask it what has happened.")
    .argument("[host]", "where the display is, as ssh takes it; none is here", checkHost)
    .optionsGroup("Display:")
    .addOption(nameOption())
    .option("--list", "list the shared displays")
    .option("--once", "take the present glass and exit")
    .option("--console", "start in the full-screen view of its log")
    .option("--ssh <command>", "run this in place of ssh, with its options", splitCommand)
    .option("--remote-vfd <command>", "how to run vfd at the far end (default: vfd)")
    .addOption(new Option("--stdio", "be the far end of vfd mirror HOST").hideHelp().conflicts(["history", "status"]))
    .optionsGroup("Asking:")
    .addOption(new Option("--status", "print its state, and exit").conflicts([...FOR_GLASS, "history"]))
    .option("--check", "with --status, exit 1 if there is a problem")
    .addOption(new Option("--history", "print the lines of its log, oldest first, and exit").conflicts(FOR_GLASS))
    .option("--json", "print the status as an object, or the history as an object a line")
    .optionsGroup("With --history:")
    .option("-n, --lines <count>", "only the last so many that pass", count)
    .option("--since <when>", "only those since 2h ago, since 07:30, or since 2026-03-03 with or without a time")
    .option("-f, --follow", "go on printing lines as they come")
    .option("--full", "print lines as they came");
  return withFilterOptions(command)
    .addHelpText(
      "after",
      examples(
        ["vfd mirror pi@shelf", "watch a display on another machine; Tab opens its console"],
        ["vfd mirror pi@shelf --history --level error", "what failed last night?"],
        ["vfd mirror pi@shelf --status --check", "is it well, and what is on it?"],
        ['vfd mirror --ssh "ssh -p 2222" pi@shelf --name builds', "another port, another display"],
        ["vfd mirror --once --save now.png", "photograph the display that is shared here"],
      ),
    )
    .action(async (host, options) => {
      if (host === undefined && (options.ssh || options.remoteVfd)) {
        throw new UsageError("--ssh and --remote-vfd need a host", "Write it as: vfd mirror HOST");
      }
      const given = command.options.filter((option) => option.attributeName() in options);
      const stray = given.find((option) => !options.history && FOR_HISTORY.includes(option.attributeName()));
      if (stray) throw new UsageError(`${stray.short ?? stray.long} needs --history`, "Add it.");
      if (options.check && !options.status) throw new UsageError("--check needs --status", "Add it.");
      if (options.json && !options.history && !options.status) {
        throw new UsageError("--json needs --history or --status", "For the glass, use --once --print json.");
      }
      const route = host === undefined
        ? undefined
        : { host, ssh: options.ssh ?? ["ssh"], remoteVfd: options.remoteVfd ?? "vfd" };
      const address = { name: options.name, route };
      if (options.history || options.status) {
        const { printHistory, printStatus } = await import("../src/app/mirror/queries.ts");
        return (options.status ? printStatus : printHistory)(address, options, lifetime);
      }
      if (options.stdio) {
        const { farEnd } = await import("../src/app/mirror/far_end.ts");
        return Promise.race([farEnd(options), lifetime.ended]);
      }
      if (options.list) return (await import("../src/app/mirror/list.ts")).listDisplays(address, lifetime);
      await (await import("../src/app/mirror/watch.ts")).watch(address, options, lifetime);
    });
}
