// `vfd demo`: a script of `examples/`, or the tour.
import { cleanup } from "../../host/cleanup.ts";
import { readFileChunks, statOf } from "../../host/files/files.ts";
import { join } from "../../host/files/paths.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { printLines } from "../../host/streams.ts";
import type { LiveScreen } from "../../host/terminal/live_screen.ts";
import { LINE_BYTES } from "../../limits.ts";
import { findModel, lookUpModel } from "../../models/registry.ts";
import { readLines } from "../../text/lines.ts";
import { chosenModel } from "../session/model_choice.ts";
import type { SessionOptions } from "../session/options.ts";
import { outputsFor, Session } from "../session/session.ts";
import { play, runScript } from "./run.ts";
import { scriptFromFile, statementsOf } from "./script_files.ts";

/** The model of each stop, which fits a standard terminal unfolded, and its script or log. */
const TOUR = [
  ["gu140x32", "tour/spectrum.vfd"],
  ["gu140x32", "tour/dashboard.vfd"],
  ["cu20045", "server.log"],
  ["fu209", "tour/segments.vfd"],
  ["gu128x64", "tour/planet.vfd"],
];
const LOG_LINE_MS = 600;
const LAST_LINE_MS = 1500;
const NEXT_COMMANDS = [
  "  echo Hello | vfd              your own text, or a log",
  "  vfd --every 1s --exec date    a command, again and again",
  "  vfd models                    the other modules",
];
const PHOTO_COMMAND = "  vfd demo --style photo        this terminal can show photographs";
/** For a model that has no demo under its own name. */
export const FOR_ANY_MODEL = "hello";

interface DemoOptions extends SessionOptions {
  /** Where the scripts are. */
  readonly folder: string;
}

async function playLog(session: Session, path: string): Promise<void> {
  const { clock, lifetime: { signal } } = session.outputs;
  const log = session.openLog({ long: "cut" });
  const input = log.open({ name: path });
  session.layers.main.initialise();
  for await (const lines of readLines(readFileChunks(path), { name: path }, LINE_BYTES)) {
    for (const line of lines) {
      input.push(new TextEncoder().encode(`${line}\n`));
      // A virtual clock has to be moved for the line to be read, and must not run on before it is drawn.
      await Promise.all([log.stored(), clock.until(clock.now())]);
      await log.view.draw();
      await clock.until(clock.now() + LOG_LINE_MS, signal);
    }
  }
  await clock.until(clock.now() + LAST_LINE_MS - LOG_LINE_MS, signal);
  await log.finish();
}

function playStop(session: Session, path: string): Promise<void> {
  if (path.endsWith(".log")) return playLog(session, path);
  const script = scriptFromFile(path);
  return play(session, script, statementsOf(script));
}

async function nextCommands({ terminal }: LiveScreen, { style }: DemoOptions): Promise<string[]> {
  const hasPhotos = style !== "photo" && await terminal.showsPhotos();
  return ["Next, try:", ...NEXT_COMMANDS, ...hasPhotos ? [PHOTO_COMMAND] : []];
}

/** Each stop is a session of its own, on the same outputs. */
async function tour(options: DemoOptions, lifetime: Lifetime): Promise<void> {
  const outputs = await outputsFor(options, { keepsOwnTime: true }, lifetime);
  let lastWords: string[] = [];
  // This runs once the terminal has been given back.
  cleanup.defer(() => lastWords.length > 0 && printLines(lastWords));
  let previous: Session | undefined;
  for (const [id, file] of TOUR) {
    if (lifetime.signal.aborted) return;
    previous?.layers.close();
    const session = await Session.open(options, { model: findModel(id), outputs }, lifetime);
    if (previous) session.layers.setDimmer(previous.layers.dimmer);
    await session.run(() => playStop(session, join(options.folder, file)));
    previous = session;
  }
  if (outputs.live && !lifetime.signal.aborted) lastWords = await nextCommands(outputs.live, options);
}

export function demo(name: string | undefined, options: DemoOptions, lifetime: Lifetime): Promise<void> {
  // Each of these is for one model, and so gets only that one's demo.
  const { model: named, wire, serial, i2c, record, state, folder } = options;
  if ((name ?? named ?? wire ?? serial ?? i2c ?? record ?? state) === undefined) return tour(options, lifetime);
  const model = lookUpModel(name ?? "") ?? chosenModel(options);
  const own = join(folder, `${model.id}.vfd`);
  const path = name !== FOR_ANY_MODEL && statOf(own) ? own : join(folder, `${FOR_ANY_MODEL}.vfd`);
  return runScript(scriptFromFile(path), { ...options, model }, lifetime);
}
