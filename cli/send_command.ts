import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { parseDuration } from "../src/clock.ts";
import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { checkPageName } from "../src/sharing/names.ts";
import { examples } from "./help.ts";
import {
  checkJob,
  dimOption,
  duration,
  durationOrNever,
  encodingOption,
  execOption,
  executeOption,
  jobOption,
  levelOption,
  nameOption,
  QUOTE_THE_COMMAND,
} from "./shared_flags.ts";

const FOR_INPUT = ["script", "execute", "keep", "page", "alert", "for", "follow", "strict"];

/** 0 is never. */
function overdue(text: string): number {
  if (parseDuration(text) === 0) throw new InvalidArgumentError("Give a time above zero, or never.");
  return durationOrNever(text);
}

/** No option starts with a digit, so -5°C is text. */
class CommandWithText extends Command {
  override parseOptions(words: string[]): { operands: string[]; unknown: string[] } {
    const { operands, unknown } = super.parseOptions(words);
    if (!/^-[.,]?\d/.test(unknown[0] ?? "")) return { operands, unknown };
    const rest = this.parseOptions(unknown.slice(1));
    return { operands: [...operands, unknown[0], ...rest.operands], unknown: rest.unknown };
  }
}

export function sendCommand(lifetime: Lifetime) {
  return new CommandWithText("send")
    .description("Send a log line, a script, a page or an alert to a shared display.")
    .argument("[text...]", "the line; none is standard input")
    .addOption(levelOption("give the lines this level, whatever they say").conflicts([...FOR_INPUT, "dim", "dismiss"]))
    .option("--script", "send a script: standard input, a file, or one statement")
    .addOption(executeOption())
    .addOption(encodingOption())
    .option(
      "--keep",
      "send a script that starts from the glass, fields and glyphs as they are, and leaves tickers running",
    )
    .option("--page <name>", "draw on a page that takes turns with the others", checkPageName)
    .addOption(
      new Option("-f, --follow", "with --page, show the newest lines as they come").conflicts([
        "script",
        "execute",
        "keep",
      ]),
    )
    .addOption(new Option("--alert", "cover everything for 10s, or one pass of the text").conflicts("page"))
    .option(
      "--for <duration>",
      "how long the alert or --dim lasts, or the page outlives its last write; 0s removes a page, an alert or a job",
      duration,
    )
    .option("--strict", "stop a piped script at its first bad statement")
    .addOption(
      new Option("--dismiss", "close the alert or problem on the glass, or else the newest").conflicts(FOR_INPUT),
    )
    .addOption(new Option("--all", "with --dismiss, close every problem").conflicts("job"))
    .addOption(dimOption().conflicts(FOR_INPUT.filter((name) => name !== "for")))
    .addOption(execOption().conflicts([...FOR_INPUT, "dim", "dismiss"]))
    .addOption(jobOption())
    .option(
      "--overdue <duration>",
      "with --job, count it as overdue unless another run has ended within this time, or never",
      overdue,
    )
    .addOption(nameOption())
    .addHelpText(
      "after",
      examples(
        ['vfd send "backup done"', "one line"],
        [
          "vfd send --job backup --overdue 26h --exec 'tar czf /tmp/etc.tgz /etc/hosts'",
          "a job, which is missed if it stops running",
        ],
        ["vfd send --keep -e 'field mail 1 11 6' -e 'right mail 3 new'", "update one field, and leave the rest"],
        ['vfd send --page weather --for 30m "12°C, dry"', "a page, which goes if it is not renewed"],
        ['vfd send --alert "The freezer is open"', "an alert, after which the old glass returns"],
        ["vfd send --dim 0 --for 9h", "night mode"],
        ["echo 'bar 2 75' | ssh pi@shelf vfd send --script", "draw on a display from afar"],
      ),
    )
    .action(async (words, options) => {
      if (words.length > 0 && options.execute) throw new UsageError("give either text or -e, not both");
      const forgetsJob = options.job !== undefined && options.for === 0 && options.dim === undefined;
      if (options.all && !options.dismiss) throw new UsageError("--all needs --dismiss", "Add it.");
      if (options.for !== undefined && !forgetsJob && (options.page ?? options.alert ?? options.dim) === undefined) {
        throw new UsageError("--for needs a page or an alert, or --dim", "Add --page NAME, --alert or --dim PERCENT.");
      }
      if (options.follow && options.page === undefined) throw new UsageError("-f needs a page", "Add --page NAME.");
      if (!options.dismiss && !forgetsJob) checkJob(options);
      if (options.overdue !== undefined && (options.job === undefined || options.exec === undefined)) {
        throw new UsageError("--overdue needs a job", "Write it as: --job backup --overdue 26h --exec COMMAND");
      }
      if (options.exec !== undefined) {
        if (words.length > 0) throw new UsageError("give either text or --exec, not both", QUOTE_THE_COMMAND);
        return (await import("../src/app/send/send_exec.ts")).sendRun({ ...options, command: options.exec }, lifetime);
      }
      const { send } = await import("../src/app/send/send.ts");
      await Promise.race([send(words, options), lifetime.ended]);
    });
}
