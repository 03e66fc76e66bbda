// Reaching a shared display, on this machine or through ssh.
import { eachOnce, VfdError } from "../../errors.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { connectOverSsh, type Route } from "../../host/sockets/ssh.ts";
import type { ViewRequest } from "../../sharing/protocol.ts";
import type { Link } from "../../sharing/client/viewer.ts";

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
  return eachOnce((line) => say(line.startsWith("ssh: ") ? line : `ssh: ${line}`));
}

/** Gives what connects. Without `mayPrompt`, ssh fails where it would have asked for a password. */
export function connector({ name, route }: Address, say: (message: string) => void) {
  const reporter = sshReporter(say);
  const client = localClient(name, { asUser: (user) => `sudo -u ${user} vfd mirror` });
  return async (request: ViewRequest, mayPrompt: boolean): Promise<Link> => {
    if (!route) return { ...await client.open(request, {}), failure: () => Promise.resolve(client.gone()) };
    const words = ["--name", name, ...request === "console" ? ["--console"] : []];
    return connectOverSsh({ ...route, say: reporter }, words, mayPrompt);
  };
}

/** For a login that is limited to the glass. `wanted` is what the user has asked for. */
export function noConsoleError({ route }: Address, wanted: string): VfdError {
  return new VfdError(`for ${wanted}, update this login's command on ${route?.host} to vfd mirror --stdio --console`);
}
