// A display, offered on a socket.
import { within } from "../../clock.ts";
import { cleanup } from "../../host/cleanup.ts";
import { realClock } from "../../host/real_clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { Listener } from "../../host/sockets/listener.ts";
import { Broadcast } from "../../sharing/server/broadcast.ts";
import type { SharedDisplay } from "../../sharing/server/shared_display.ts";
import { answer } from "../../sharing/server/server.ts";
import type { Messages } from "./user_messages.ts";

/** How long a frozen viewer may delay the end. */
const GOODBYE_MS = 500;

/** Connections wait until it is called. Later calls put another display in the place of the first. */
export type Share = (display: SharedDisplay) => Broadcast;

/** Claims the name. */
export async function offer(name: string, messages: Messages, lifetime: Lifetime): Promise<Share> {
  const listener = await Listener.open(name, messages.warn);
  let broadcast: Broadcast | undefined;
  cleanup.defer(() => listener.close());
  cleanup.defer(() => within(realClock, GOODBYE_MS, broadcast?.finish(lifetime.state === "complete")));
  return (display) => {
    if (!broadcast) {
      listener.accept((socket) => answer(socket, broadcast!, (bug) => messages.say(bug.message, bug.hint)));
    }
    broadcast ??= new Broadcast(realClock, display);
    broadcast.display = display;
    return broadcast;
  };
}
