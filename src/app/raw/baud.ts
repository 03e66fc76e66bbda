// Between a program and its module, the real port takes the speed, stop bits and flow control that the program sets.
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
  let followed = port.line;
  let baud = link.settings.baud;
  let changing: Promise<void> | undefined;
  const followBaud = (wanted: number | undefined) => {
    const stays = `${options.serial} stays at ${baud}`;
    if (wanted === undefined) return messages.warn(`the program has set no standard speed, so ${stays} baud`);
    if (wanted === options.baud) return;
    if (options.baud) return messages.warn(`the program has set ${wanted} baud, but ${stays} because of --baud`);
    const parity = options.parity ? "" : "; parity cannot be told, and needs --parity";
    messages.note(`${options.serial} is now at ${wanted} baud, as the program has set${parity}`);
    baud = wanted;
  };
  const follow = () => {
    const { line } = port;
    if (JSON.stringify(line) === JSON.stringify(followed)) return;
    if (line.baud !== followed.baud) followBaud(line.baud);
    followed = line;
    changing = link.setLine({ ...line, baud });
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
