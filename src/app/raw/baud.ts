// Between a program and its module, the real port takes the speed that the program sets.
import { sleep } from "../../host/real_clock.ts";
import type { VirtualPort } from "../../host/ports/virtual_port.ts";
import type { SerialLink } from "../../wires/serial_link.ts";
import type { Session } from "../session/session.ts";

/** Nothing tells of a new speed, and a program may set one and then only listen. */
const POLL_MS = 500;

/** The program's bytes, each chunk once the port has the speed for it. */
export async function* readAtItsBaud(
  port: VirtualPort,
  link: SerialLink,
  { options, outputs: { messages, lifetime: { signal } } }: Session,
): AsyncGenerator<Uint8Array> {
  let followed = port.baud;
  let changing: Promise<void> | undefined;
  const follow = () => {
    const { baud } = port;
    if (baud === followed) return;
    followed = baud;
    const stays = `${options.serial} stays at ${link.settings.baud}`;
    if (baud === undefined) return messages.warn(`the program has set no standard speed, so ${stays} baud`);
    if (baud === options.baud) return;
    if (options.baud) return messages.warn(`the program has set ${baud} baud, but ${stays} because of --baud`);
    const parity = options.parity ? "" : "; parity cannot be told, and needs --parity";
    messages.note(`${options.serial} is now at ${baud} baud, as the program has set${parity}`);
    changing = link.setBaud(baud);
  };
  const poll = async () => {
    for (; !signal.aborted; await sleep(POLL_MS, signal)) follow();
  };
  poll();
  for await (const chunk of port.read()) {
    follow();
    await changing;
    yield chunk;
  }
}
