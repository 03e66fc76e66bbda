import { Option } from "@commander-js/extra-typings";
import { tail } from "../src/app/tail/tail.ts";
import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import {
  checkJob,
  duration,
  encodingOption,
  examples,
  execOption,
  jobOption,
  logCommand,
  QUOTE_THE_COMMAND,
} from "./options.ts";

export function tailCommand(lifetime: Lifetime) {
  return logCommand("tail")
    .description("Show log lines from files or standard input.")
    .argument("[file...]", "log files, folders, patterns or named pipes; - or none is standard input")
    .addOption(
      new Option("--pace [duration]", "play every line, for this long or as long as it takes to read").argParser((
        text,
      ) => text === "readable" ? text : duration(text)),
    )
    .optionsGroup("Input:")
    .option("-f, --follow", "keep reading files (default: with a terminal, port or viewer)")
    .option("-F", "follow, and wait for a file that is not there yet")
    .option("--no-follow", "read files to their end, and stop")
    .addOption(execOption())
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
        ["vfd --pace --no-follow old.log", "play an old log, line by line"],
      ),
    )
    .action((files, options) => {
      if (options.exec !== undefined && files.length > 0) {
        throw new UsageError("give either files or --exec, not both", QUOTE_THE_COMMAND);
      }
      checkJob(options);
      return tail(files, options, lifetime);
    });
}
