// Checks a script against a shared display, and sends it.
import { VfdError } from "../../errors.ts";
import { statOf } from "../../host/files/files.ts";
import { resolve } from "../../host/files/paths.ts";
import { lookUpModel } from "../../models/registry.ts";
import { checkWhole } from "../../script/checker.ts";
import type { DisplayClient } from "../../sharing/client/client.ts";
import { WIRES } from "../../wires/wire_registry.ts";
import {
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../script/script_files.ts";
import type { SendOptions } from "./send_options.ts";

function scriptFrom(words: string[], encoding?: string): Script {
  if (words.length === 0 || words.join() === "-") return { ...scriptFromStdin(), encoding };
  const isPath = words.length === 1 && (statOf(words[0]) !== undefined || /^\S*[./]\S*$/.test(words[0]));
  return isPath ? { ...scriptFromFile(words[0]), encoding } : scriptFromLines([words.join(" ")], "argument");
}

export async function sendScript(client: DisplayClient, words: string[], options: SendOptions): Promise<void> {
  const script = options.execute ? scriptFromLines(options.execute, "-e") : scriptFrom(words, options.encoding);
  const { encoding } = script;
  const { page, alert, for: forMs, keep: keeps, strict } = options;
  const skips = !script.isWhole && !strict;
  const request = { page, alert, forMs, name: script.name, folder: resolve(script.folder), keeps, skips, encoding };
  if (script.isWhole) {
    const isOffMainPage = page !== undefined || alert;
    const { model: id, wire, ...names } = await client.describe({ page, alert });
    const { fields, glyphs } = keeps || isOffMainPage ? names : {};
    const model = lookUpModel(id);
    if (!model) throw new VfdError("the display is a model that this vfd does not know", "Update this vfd.");
    const display = { model, wire: WIRES.find((candidate) => candidate.name === wire), fields, isOffMainPage };
    await checkWhole(statementsOf(script, { glyphs }), targetFor(script, display, { isSent: true }));
  }
  await client.send("script", request, script.bytes());
}
