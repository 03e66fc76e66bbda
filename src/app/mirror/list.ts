// `vfd mirror --list`.
import { orFailAfter } from "../../clock.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/real_clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { socketNames } from "../../host/sockets/socket_folders.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { connectOverSsh } from "../../host/sockets/ssh.ts";
import { printLines, report } from "../../host/streams.ts";
import { SHARE_CONNECTIONS } from "../../limits.ts";
import type { Link } from "../../sharing/client/viewer.ts";
import { damaged, LineReader, SILENCE_MS, VersionError, wentSilent } from "../../sharing/protocol.ts";
import { type Address, sshReporter } from "./address.ts";

/** How long each display is waited for, so that a frozen one does not hold up the rest. */
const LIST_WAIT_MS = 2000;

/** The live displays, as `NAME MODEL`. */
export async function listLocal(): Promise<string[]> {
  const describe = async (name: string) => {
    try {
      const { model } = await localClient(name).describe({ page: undefined, alert: undefined }, LIST_WAIT_MS);
      return [`${name} ${model}`];
    } catch (error) {
      if (error instanceof VersionError) report(`warning: ${name}: ${error.message}`, error.hint);
      return [];
    }
  };
  return (await Promise.all(socketNames().map(describe))).flat();
}

async function listRemote(link: Link): Promise<string[]> {
  const reader = new LineReader(link.input);
  const read = async () => {
    const displays: string[] = [];
    for (let line; (line = await reader.line()) !== "end";) {
      if (line === undefined) throw await link.failure();
      const display = /^display ([\w.-]{1,64} [\w-]{1,64})$/.exec(line)?.[1];
      if (!display || displays.push(display) > SHARE_CONNECTIONS) throw damaged("a bad list");
    }
    return displays;
  };
  if (!await orFailAfter(realClock, link.patienceMs ?? SILENCE_MS, reader.greeting(link.host), wentSilent)) {
    throw await link.failure();
  }
  link.greeted?.();
  return orFailAfter(realClock, SILENCE_MS, read(), wentSilent);
}

export async function listDisplays({ route }: Address, lifetime: Lifetime): Promise<void> {
  const link = route && connectOverSsh({ ...route, say: sshReporter(report) }, ["--list"], true);
  if (link) cleanup.defer(link.close);
  const displays = await Promise.race([link ? listRemote(link) : listLocal(), lifetime.ended]);
  if (displays?.length === 0) report("no display is shared");
  await printLines(displays?.map((display) => display.replace(" ", "\t")) ?? []);
}
