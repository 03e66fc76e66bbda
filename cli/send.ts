import { Command } from "@commander-js/extra-typings";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples, nameOption } from "./options.ts";

export function sendCommand(lifetime: Lifetime) {
  return new Command("send")
    .description("Send a log line, or a script, to a shared display.")
    .argument("[text...]", "the line; none is standard input")
    .option("--script", "send a script: standard input, a file, or one statement")
    .addOption(nameOption())
    .addHelpText(
      "after",
      examples(
        ['vfd send "backup done"', "one line"],
        ["make 2>&1 | vfd send", "every line of a build"],
        ["echo 'bar 2 75' | ssh pi@shelf vfd send --script", "draw on a display from afar"],
      ),
    )
    .action(async (words, options) => {
      const { sendInput } = await import("../src/app/send.ts");
      await Promise.race([sendInput(words, options), lifetime.ended]);
    });
}
