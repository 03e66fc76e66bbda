import { Option } from "@commander-js/extra-typings";
import { tail } from "../src/app/tail/tail.ts";
import { parseDuration } from "../src/clock.ts";
import { UsageError } from "../src/errors.ts";
import { COMMAND_LINE } from "../src/host/environment.ts";
import { statOf } from "../src/host/files/files.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples } from "./help.ts";
import { logCommand } from "./display_flags.ts";
import {
  checkJob,
  duration,
  encodingOption,
  execOption,
  jobOption,
  period,
  QUOTE_THE_COMMAND,
} from "./shared_flags.ts";

/** Commander takes the word after `--pace` for its value, even if that is a file. */
function paceOrFile(word: string): number | { readonly file: string } {
  // A number with a wrong unit, or none, is still meant as a duration, unless a file has that name.
  const isNumber = /^\d*[.,]?\d+[a-zµ]*$/i.test(word) && !statOf(word);
  return isNumber ? duration(word) : parseDuration(word) ?? { file: word };
}

export function tailCommand(lifetime: Lifetime) {
  return logCommand("tail")
    .description("Show log lines from files or standard input.")
    .argument("[file...]", "log files, folders, patterns or named pipes; - or none is standard input")
    .option("--pace [duration]", "play every line, for this long or as long as it takes to read", paceOrFile)
    .optionsGroup("Input:")
    .option("-f, --follow", "keep reading files (default: with a terminal, port or viewer)")
    .option("-F", "follow, and wait for a file that is not there yet")
    .option("--no-follow", "read files to their end, and stop")
    .addOption(execOption())
    .addOption(
      new Option("--every <duration>", "with --exec, run it this often, as watch does")
        .argParser(period).conflicts("pace"),
    )
    .addOption(jobOption())
    .addOption(encodingOption())
    .option("--tee", "pass the input on to standard output unchanged")
    .addHelpText(
      "after",
      examples(
        ["vfd /var/log/syslog", "follow a log"],
        ["vfd /var/log '/srv/*/app-*.log'", "follow a folder and a pattern, with the files that appear later"],
        ["journalctl -f | vfd -m gu128x64 --level warn", "only what matters, on a graphic module"],
        ["vfd --exec 'make -j4' --tee > build.log", "watch a build, keep its output, and see how it ended"],
        ["vfd --every 1s --exec date", "show a command's first lines, afresh each second"],
      ),
    )
    .action((operands, { pace, ...options }) => {
      const files = typeof pace === "object"
        ? [...operands, pace.file].sort((a, b) => COMMAND_LINE.lastIndexOf(a) - COMMAND_LINE.lastIndexOf(b))
        : operands;
      if (options.exec !== undefined && files.length > 0) {
        throw new UsageError("give either files or --exec, not both", QUOTE_THE_COMMAND);
      }
      if (options.every !== undefined && options.exec === undefined) {
        throw new UsageError("--every needs a command", "Add --exec COMMAND.");
      }
      checkJob(options);
      return tail(files, { ...options, pace: typeof pace === "number" ? pace : pace && "readable" }, lifetime);
    });
}
