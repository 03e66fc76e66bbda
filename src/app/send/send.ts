// Sends a line, a log or a script to a shared display.
import { VfdError } from "../../errors.ts";
import { statOf } from "../../host/files/files.ts";
import { resolve } from "../../host/files/paths.ts";
import { describe, namesOn, outdated, send } from "../../host/sockets/share_client.ts";
import { readStdin } from "../../host/streams.ts";
import { type DrawRequest, isUnknownRequest } from "../../sharing/protocol.ts";
import { lookUpModel } from "../../models/registry.ts";
import { WIRES } from "../../wires/registry.ts";
import {
  checkWhole,
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../script/script_files.ts";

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
  readonly page?: string;
  readonly alert?: boolean;
  readonly for?: number;
  readonly follow?: boolean;
  readonly dim?: number;
  readonly dismiss?: boolean;
}

/** Sends a request that has no input. */
async function command(name: string, option: string, request: string): Promise<void> {
  try {
    await send(name, request, []);
  } catch (error) {
    throw error instanceof VfdError && isUnknownRequest(error.message) ? outdated(name, option) : error;
  }
}

export async function sendCommands({ name, dim, dismiss }: SendOptions): Promise<void> {
  if (dim !== undefined) await command(name, "--dim", `dim ${dim}`);
  if (dismiss) await command(name, "--dismiss", "dismiss");
}

export async function sendInput(words: string[], options: SendOptions): Promise<void> {
  const { name, execute, keep, strict, page, alert, follow, for: forMs } = options;
  const layer: DrawRequest = { page, alert, forMs, follows: follow };
  const isOffMainPage = page !== undefined || Boolean(alert);
  const { fields = [], glyphs = [], revision = 1 } = keep || isOffMainPage ? await namesOn(name, layer) : {};
  if (revision < 2 && follow) throw outdated(name, "--page -f");
  if (revision < 2 && alert && forMs === 0) throw outdated(name, "--alert --for 0s");
  if (isOffMainPage && forMs === 0) return send(name, `text ${JSON.stringify(layer)}`, []);
  if (!options.script && !execute && !keep) {
    const text = words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin();
    return send(name, isOffMainPage ? `text ${JSON.stringify(layer)}` : "lines", text);
  }
  const script = execute ? scriptFromLines(execute, "-e") : scriptFrom(words);
  if (script.isWhole) {
    const { model: id, wire } = await describe(name);
    const model = lookUpModel(id);
    if (!model) throw new VfdError("the display is a model that this vfd does not know", "Upgrade vfd here.");
    const display = { model, wire: WIRES.find((candidate) => candidate.name === wire), fields, isOffMainPage };
    await checkWhole(statementsOf(script, { glyphs }), targetFor(script, display));
  }
  const skips = !script.isWhole && !strict;
  const request: DrawRequest = { ...layer, name: script.name, folder: resolve(script.folder), keeps: keep, skips };
  await send(name, `script ${JSON.stringify(request)}`, script.bytes());
}
