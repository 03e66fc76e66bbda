import { UsageError } from "../src/errors.ts";
import { COMMAND_LINE } from "../src/host/environment.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { ARGUMENT_HELP, statementHelp } from "../src/script/statement_help.ts";
import { examples, wantsBriefHelp } from "./help.ts";
import { displayCommand } from "./display_flags.ts";
import { encodingOption, executeOption } from "./shared_flags.ts";

export function runCommand(lifetime: Lifetime) {
  const statements = () =>
    wantsBriefHelp(COMMAND_LINE)
      ? "vfd run --help lists the statements."
      : `Statements:\n${statementHelp().join("\n")}`;
  return displayCommand("run")
    .description("Run a script from a file or standard input.")
    .argument("[script]", "the script's file; - or none is standard input")
    .optionsGroup("Input:")
    .addOption(executeOption())
    .addOption(encodingOption())
    .option("--timing", "report a write during the module's busy time, counting only the script's sleeps")
    .addHelpText(
      "after",
      () =>
        `\n${statements()}\n\n${ARGUMENT_HELP}\n` + examples(
          ["vfd run -m cu16029 -e 'center 1 Hello' -e 'bar 2 60'", "two statements"],
          ['while sleep 1; do echo "big 1 $(date +%T)"; done | vfd run -m cu16029', "a clock"],
          ["vfd run -m cu16029 -e 'type Hello' --save hello.gif", "save an animation"],
        ),
    )
    .action(async (path, options) => {
      if (path !== undefined && options.execute) throw new UsageError("give either a script or -e, not both");
      const { scriptFromFile, scriptFromLines, scriptFromStdin } = await import("../src/app/script/script_files.ts");
      const { runScript } = await import("../src/app/script/run.ts");
      const script = options.execute
        ? scriptFromLines(options.execute, "-e")
        : path === undefined || path === "-"
        ? scriptFromStdin()
        : scriptFromFile(path);
      await runScript({ ...script, encoding: options.encoding }, options, lifetime);
    });
}
