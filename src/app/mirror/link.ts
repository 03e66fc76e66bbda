// Reaching a shared display, on this machine or through ssh.
import { VfdError } from "../../errors.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { connectOverSsh, type Route } from "../../host/sockets/ssh.ts";
import type { ViewRequest } from "../../sharing/protocol.ts";
import type { Link } from "../../sharing/client/viewer.ts";

/** How many different lines of ssh's are shown in a run. */
const SSH_LINES = 200;

/** A display, and the way to it unless it is on this machine. */
export interface Address {
  readonly name: string;
  readonly route?: Omit<Route, "say">;
}

export function describeAddress({ name, route }: Address): string {
  return route ? `${name} on ${route.host}` : name;
}

/** Gives what shows ssh's words, each line only once however often the link is made again. */
export function sshReporter(say: (message: string) => void): Route["say"] {
  const said = new Set<string>();
  return (line) => {
    if (said.has(line) || said.size === SSH_LINES) return;
    said.add(line);
    say(line.startsWith("ssh: ") ? line : `ssh: ${line}`);
  };
}

async function watchLocal(name: string, request: ViewRequest): Promise<Link> {
  const client = localClient(name, { asUser: (user) => `sudo -u ${user} vfd mirror` });
  return { ...await client.open(request, undefined), failure: () => Promise.resolve(client.gone()) };
}

/** Gives what connects. Without `mayPrompt`, ssh fails where it would have asked for a password. */
export function connector({ name, route }: Address, say: (message: string) => void) {
  const reporter = sshReporter(say);
  return (request: ViewRequest, mayPrompt: boolean): Promise<Link> => {
    if (!route) return watchLocal(name, request);
    const words = ["--name", name, ...request === "console" ? ["--console"] : []];
    return Promise.try(() => connectOverSsh({ ...route, say: reporter }, words, mayPrompt));
  };
}

/** For a login that is limited to the glass. `wanted` is what the user has asked for. */
export function noConsoleError({ route }: Address, wanted: string): VfdError {
  return new VfdError(`for ${wanted}, update this login's command on ${route?.host} to vfd mirror --stdio --console`);
}
