// Talking to a display that is shared on this machine.
import { within } from "../../clock.ts";
import { printable, VfdError } from "../../errors.ts";
import {
  damaged,
  type DrawRequest,
  formatError,
  GREETING,
  HEARTBEAT,
  HEARTBEAT_MS,
  isUnknownRequest,
  LineReader,
  parseError,
  SILENCE_MS,
  splitWord,
  type ViewRequest,
  writeLine,
} from "../../sharing/protocol.ts";
import type { Connection } from "../../sharing/client/viewer.ts";
import type { Chunks } from "../../text/lines.ts";
import { orFailAfter, realClock } from "../clock.ts";
import { readStdin, report, writeStdout } from "../streams.ts";
import { socketNames } from "./socket_folders.ts";
import { connectTo, type Socket } from "./sockets.ts";

/** How long a listing waits for each display, so that a frozen one does not hold up the rest. */
const LIST_WAIT_MS = 2000;
/** Room for the longest names of the most fields and glyphs. */
const ANSWER_BYTES = 512 * 1024;

function gone(name: string): VfdError {
  return new VfdError(`the display "${name}" has gone`);
}

async function request(name: string, line: string): Promise<Socket> {
  const socket = await connectTo(name);
  // If this fails, the reason is waiting to be read.
  await writeLine(socket, line).catch(() => {});
  return socket;
}

function noAnswer(name: string): VfdError {
  return new VfdError(`the display "${name}" does not answer`);
}

async function greeted(name: string, socket: Socket): Promise<LineReader> {
  const reader = new LineReader(socket.input);
  if (await orFailAfter(SILENCE_MS, reader.greeting(), () => noAnswer(name))) return reader;
  throw noAnswer(name);
}

export async function watchLocal(name: string, view: ViewRequest): Promise<Connection> {
  return { ...await request(name, view), failure: () => Promise.resolve(gone(name)) };
}

/** The one line with which a display answers a question, as its first word and the rest. */
async function ask(name: string, question: string, ms = SILENCE_MS): Promise<[string, string]> {
  const connecting = request(name, question);
  const answer = async () => splitWord(await (await greeted(name, await connecting)).line(ANSWER_BYTES) ?? "");
  try {
    return await orFailAfter(ms, answer(), () => noAnswer(name));
  } finally {
    connecting.then((socket) => socket.close(), () => {});
  }
}

/** A display's model, and its wire if it has a port. */
export async function describe(name: string, ms?: number): Promise<{ model: string; wire?: string }> {
  const [word, rest] = await ask(name, "describe", ms);
  if (word !== "display") throw word === "error" ? parseError(rest) : gone(name);
  const [model, wire] = rest.split(" ");
  return { model, wire: wire === "-" ? undefined : wire };
}

export function outdated(name: string, option: string): VfdError {
  return new VfdError(
    `the display "${name}" is held by a vfd that has no ${option}`,
    "Upgrade that one, and start it again.",
  );
}

/** The names of a page's fields and glyphs. Asking also shows whether the display is of a release that can do as asked. */
export async function namesOn(
  name: string,
  { page, alert }: DrawRequest,
): Promise<{ fields: string[]; glyphs: string[]; revision?: number }> {
  const answerTo = async (question: string) => {
    const [word, rest] = await ask(name, question);
    if (word === splitWord(question)[0]) return rest;
    if (word !== "error") throw gone(name);
    if (!isUnknownRequest(rest)) throw parseError(rest);
  };
  const names = await answerTo(`names ${JSON.stringify({ page, alert })}`);
  if (names !== undefined) return JSON.parse(names);
  const option = alert ? "--alert" : page === undefined ? "--keep" : "--page";
  const fields = option === "--keep" ? await answerTo("fields") : undefined;
  if (fields !== undefined) return { fields: fields.split(" ").filter(Boolean), glyphs: [] };
  throw outdated(name, option);
}

/** Which requests a display knows. */
export async function revisionOf(name: string): Promise<number> {
  const [word, rest] = await ask(name, `names ${JSON.stringify({ alert: true })}`);
  if (word === "names") return JSON.parse(rest).revision ?? 1;
  if (isUnknownRequest(rest)) return 1;
  throw word === "error" ? parseError(rest) : gone(name);
}

/** The live displays, as `NAME MODEL`. */
export async function listLocal(): Promise<string[]> {
  const found = socketNames().map((name) =>
    describe(name, LIST_WAIT_MS).then(({ model }) => [`${name} ${model}`], () => [])
  );
  return (await Promise.all(found)).flat();
}

/** Sends input, and resolves only when the display has taken all of it. */
export async function send(
  name: string,
  header: string,
  input: Chunks,
  warn = (message: string) => report(`warning: ${message}`),
): Promise<void> {
  const socket = await request(name, header);
  try {
    await exchange(name, socket, input, warn);
  } finally {
    socket.close();
  }
}

async function exchange(name: string, socket: Socket, input: Chunks, warn: (message: string) => void): Promise<void> {
  const reader = await greeted(name, socket);
  const upload = async () => {
    for await (const chunk of input) {
      // The display has hung up, and its last word says why.
      if (!await socket.write(chunk).then(() => true, () => false)) return;
    }
    await socket.closeWrite().catch(() => {});
  };
  // A released display sends no heartbeats while it takes lines, so only one that has sent them can go silent.
  let sendsHeartbeats = false;
  const nextLine = async () => {
    const reading = reader.line();
    // In two waits, since the first is over at once for a process that was stopped meanwhile.
    if (!sendsHeartbeats || await within(realClock, SILENCE_MS - HEARTBEAT_MS, reading)) return reading;
    return orFailAfter(HEARTBEAT_MS, reading, () => noAnswer(name));
  };
  const answer = async () => {
    for (let line; (line = await nextLine()) !== "ok";) {
      sendsHeartbeats ||= line === HEARTBEAT;
      if (line === undefined) throw new VfdError(`the display "${name}" went away before it had taken the input`);
      const [word, rest] = splitWord(line);
      if (word === "error") throw parseError(rest);
      if (word === "note") warn(printable(rest));
      else if (word === "skipped") {
        const { message, hint } = parseError(rest);
        report(message, hint);
      } else if (word !== HEARTBEAT) throw damaged("an unknown reply");
    }
  };
  const answered = answer();
  await Promise.race([answered, upload().then(() => answered)]);
}

/** The far end of `vfd mirror HOST`. It asks for the role itself, so whoever is on standard input can only read. */
export async function relay(name: string, view: ViewRequest): Promise<void> {
  let socket: Socket;
  try {
    socket = await request(name, view);
  } catch (error) {
    if (!(error instanceof VfdError)) throw error;
    return writeStdout(`\n${GREETING}\n${formatError(error)}\n`);
  }
  const inward = async () => {
    for await (const chunk of readStdin()) await socket.write(chunk).catch(() => {});
  };
  const outward = async () => {
    for await (const chunk of socket.input) await writeStdout(chunk);
  };
  await Promise.race([inward(), outward()]);
}
