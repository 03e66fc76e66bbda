import { Command } from "@commander-js/extra-typings";
import { resolve } from "node:path";
import { statOf } from "../src/host/files.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import {
  checkWhole,
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../src/host/script_files.ts";
import { readStdin } from "../src/host/streams.ts";
import { findModule } from "../src/models/registry.ts";
import { WIRES } from "../src/wires/registry.ts";
import { examples, nameOption } from "./options.ts";

function scriptFrom(words: string[]): Script {
  if (words.length === 0 || words.join() === "-") return scriptFromStdin();
  const isPath = words.length === 1 && (statOf(words[0]) !== undefined || /^\S*[./]\S*$/.test(words[0]));
  return isPath ? scriptFromFile(words[0]) : scriptFromLines([words.join(" ")], "argument");
}

async function sendInput(words: string[], options: { name: string; script?: boolean }): Promise<void> {
  const { describe, send } = await import("../src/host/share_client.ts");
  const { name } = options;
  if (!options.script) {
    return send(name, "lines", words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin());
  }
  const script = scriptFrom(words);
  if (script.isWhole) {
    const { model, wire } = await describe(name);
    const display = { module: findModule(model), wire: WIRES.find((candidate) => candidate.name === wire) };
    await checkWhole(statementsOf(script), targetFor(script, display));
  }
  await send(name, `script ${JSON.stringify({ name: script.name, folder: resolve(script.folder) })}`, script.bytes());
}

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
    .action((words, options) => Promise.race([sendInput(words, options), lifetime.ended]));
}
