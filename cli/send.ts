import { Command } from "@commander-js/extra-typings";
import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples, executeOption, nameOption } from "./options.ts";

export function sendCommand(lifetime: Lifetime) {
  return new Command("send")
    .description("Send a log line, or a script, to a shared display.")
    .argument("[text...]", "the line; none is standard input")
    .option("--script", "send a script: standard input, a file, or one statement")
    .addOption(executeOption())
    .option("--keep", "send a script that starts from the glass and fields as they are, and leaves tickers running")
    .option("--strict", "stop a piped script at its first bad statement")
    .addOption(nameOption())
    .addHelpText(
      "after",
      examples(
        ['vfd send "backup done"', "one line"],
        ["make 2>&1 | vfd send", "every line of a build"],
        ["vfd send --keep -e 'field mail 1 30 11' -e 'right mail 3 new'", "update one field, and leave the rest"],
        ["echo 'bar 2 75' | ssh pi@shelf vfd send --script", "draw on a display from afar"],
      ),
    )
    .action(async (words, options) => {
      if (words.length > 0 && options.execute) throw new UsageError("give either text or -e, not both");
      const { sendInput } = await import("../src/app/send.ts");
      await Promise.race([sendInput(words, options), lifetime.ended]);
    });
}
