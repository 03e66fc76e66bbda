// Sends a line, a log or a script to a shared display.
import { VfdError } from "../errors.ts";
import { statOf } from "../host/files/files.ts";
import { resolve } from "../host/files/paths.ts";
import { describe, fieldsOf, send } from "../host/sharing/share_client.ts";
import { readStdin } from "../host/streams.ts";
import { lookUpModel } from "../models/registry.ts";
import { WIRES } from "../wires/registry.ts";
import {
  checkWhole,
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "./script_files.ts";

function scriptFrom(words: string[]): Script {
  if (words.length === 0 || words.join() === "-") return scriptFromStdin();
  const isPath = words.length === 1 && (statOf(words[0]) !== undefined || /^\S*[./]\S*$/.test(words[0]));
  return isPath ? scriptFromFile(words[0]) : scriptFromLines([words.join(" ")], "argument");
}

interface SendOptions {
  readonly name: string;
  readonly script?: boolean;
  readonly execute?: string[];
  readonly keep?: boolean;
  readonly strict?: boolean;
}

export async function sendInput(words: string[], options: SendOptions): Promise<void> {
  const { name, execute, keep, strict } = options;
  if (!options.script && !execute && !keep) {
    return send(name, "lines", words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin());
  }
  const script = execute ? scriptFromLines(execute, "-e") : scriptFrom(words);
  const fields = keep ? await fieldsOf(name) : [];
  if (script.isWhole) {
    const { model: id, wire } = await describe(name);
    const model = lookUpModel(id);
    if (!model) throw new VfdError("the display is a model that this vfd does not know", "Upgrade vfd here.");
    const display = { model, wire: WIRES.find((candidate) => candidate.name === wire), fields };
    await checkWhole(statementsOf(script), targetFor(script, display));
  }
  const request = { name: script.name, folder: resolve(script.folder), keeps: keep, skips: !script.isWhole && !strict };
  await send(name, `script ${JSON.stringify(request)}`, script.bytes());
}
