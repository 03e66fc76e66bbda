import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { STATEMENTS } from "../src/script/statements.ts";
import { displayCommand, encodingOption, examples, executeOption } from "./shared_flags.ts";

export function runCommand(lifetime: Lifetime) {
  const statements = [...STATEMENTS].map(([keyword, { takes }]) => `  ${keyword} ${takes}`.trimEnd()).join("\n");
  return displayCommand("run")
    .description("Run a script from a file or standard input.")
    .argument("[script]", "the script's file; - or none is standard input")
    .optionsGroup("Input:")
    .addOption(executeOption())
    .addOption(encodingOption())
    .option("--timing", "report a write during the module's busy time, counting only the script's sleeps")
    .addHelpText(
      "after",
      `\nStatements:\n${statements}\n` + examples(
        ["vfd run -m cu16029 -e 'center 1 Hello' -e 'bar 2 60'", "two statements"],
        ['while sleep 1; do echo "big 1 $(date +%T)"; done | vfd run -m cu16029', "a clock"],
        ["vfd run demo.vfd --save demo.gif", "save a script as an animation"],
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
