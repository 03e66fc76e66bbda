// A display, offered on a socket.
import { within } from "../../clock.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/clock.ts";
import { readImageFile } from "../../host/files/files.ts";
import { Listener } from "../../host/sockets/listener.ts";
import type { Broadcast } from "../../sharing/server/broadcast.ts";
import { DisplayServer, type SharedDisplay } from "../../sharing/server/server.ts";
import type { Outputs } from "./outputs.ts";

/** How long a frozen viewer may delay the end. */
const GOODBYE_MS = 500;

/** Claims the name. Connections wait until `start`, which gives what the viewers are told through. */
export async function offer(
  name: string,
  { messages, lifetime }: Outputs,
  shared: Omit<SharedDisplay, "readFile" | "report">,
) {
  const listener = await Listener.open(name, messages.warn);
  const server = new DisplayServer(realClock, { ...shared, readFile: readImageFile, report: messages.say });
  cleanup.defer(() => listener.close());
  cleanup.defer(() => within(realClock, GOODBYE_MS, server.broadcast.finish(lifetime.state === "complete")));
  return {
    start(): Broadcast {
      listener.accept((socket) => server.answer(socket));
      return server.broadcast;
    },
  };
}
