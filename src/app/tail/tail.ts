// `vfd tail` and `vfd serve`: a log on a display.
import type { InputOptions } from "./input_options.ts";
import { readInputs } from "./log_inputs.ts";
import { type LogFlags, logOptionsOf } from "./log_options.ts";
import { chosenModel, isForPersonAlone, modelForLog } from "../session/model_choice.ts";
import type { SessionOptions } from "../session/options.ts";
import { isTyped, openStdin } from "../session/piped_input.ts";
import { outputsFor, Session } from "../session/session.ts";
import { UsageError } from "../../errors.ts";
import { realClock } from "../../host/real_clock.ts";
import { variable } from "../../host/environment.ts";
import { attempt } from "../../host/system_errors.ts";
import { checkIsNotStdout, checkReadable, statOf, STDIN_PATH } from "../../host/files/files.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { readStdin } from "../../host/streams.ts";
import { FILE_SEARCH_BYTES } from "../../limits.ts";
import type { Log } from "../../logs/log.ts";
import type { Pace } from "../../logs/pacer.ts";
import type { LogConsole } from "../../ui/console/console.ts";
import { localSource } from "../../ui/console/log_source.ts";
import { quoteForShell } from "../../suggest.ts";

interface TailOptions extends SessionOptions, LogFlags {
  readonly console?: boolean;
  readonly pace?: Pace;
  readonly follow?: boolean;
  /** Follows, and waits for files that are not there yet. */
  readonly F?: boolean;
  readonly exec?: string;
  readonly every?: number;
  readonly job?: string;
  readonly encoding?: string;
}

const HOW_TO_BEGIN = [
  "Nothing is piped in, so type a line to see it. Or try: vfd demo, vfd FILE,",
  "journalctl -f | vfd, or vfd --help.",
];

/** Gives the log its keys and status line, if there is a terminal to have them. */
async function attachConsole(session: Session, log: Log, isOpen?: boolean): Promise<LogConsole | undefined> {
  const { live } = session.outputs;
  if (!live) return undefined;
  const { LogConsole } = await import("../../ui/console/console.ts");
  const logConsole = live.view.controls = new LogConsole(localSource(log), realClock, () => live.update());
  if (isOpen) logConsole.open();
  return logConsole;
}

/** The shell leaves the `~` of a quoted pattern as it is. */
function withHome(name: string): string {
  return statOf(name) ? name : name.replace(/(?<=^!?)~(?=\/)/, () => variable("HOME") ?? "~");
}

function isStream(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

/** A wrong name is refused before any port or terminal is touched, unless another might be read. */
async function checkSomeInput(paths: readonly string[]): Promise<void> {
  if (paths.some((path) => statOf(path)?.isDirectory || attempt(() => checkReadable(path)))) return;
  const { isExclusion, Listing } = await import("../../host/files/listing.ts");
  if (paths.every(isExclusion)) {
    throw new UsageError(`${paths[0]} only leaves files out`, "Name a folder or a pattern too.");
  }
  const { files, empty } = new Listing(paths, { stopsAtMatch: true });
  if (files.values().some(({ isNamed }) => !isNamed)) return;
  const isSentence = paths.join(" ").includes(" ") && !paths.join("").includes("/");
  if (empty[0]?.path === paths.find((path) => !isExclusion(path)) && !isSentence) throw empty[0].error;
  checkReadable(paths[0], `To show text, use: echo ${quoteForShell(paths.join(" "))} | vfd`);
}

/** The run goes on, and then ends with status 1, unless a signal gives it another. */
function failAtEnd(lifetime: Lifetime): void {
  const fail = () => lifetime.exitStatus ||= 1;
  if (lifetime.signal.aborted) fail();
  else lifetime.signal.addEventListener("abort", fail);
}

/** Ending at `q` would kill the program that writes into the pipe, and cut its log. So only the panel goes. */
function passOnAfterQuit({ outputs }: Session, log: Log, following: AbortController): void {
  const { live, messages } = outputs;
  if (!live) return;
  live.onQuit = async () => {
    await live.terminal.release();
    log.view.resume();
    following.abort();
    messages.note("the panel is closed; the input is passed on until it ends");
  };
}

export async function serve(options: TailOptions, lifetime: Lifetime): Promise<void> {
  const logOptions = await logOptionsOf(options);
  const session = await Session.open({ ...options, share: true }, { model: chosenModel(options) }, lifetime);
  const log = session.openLog(logOptions);
  session.layers.main.initialise();
  await attachConsole(session, log, options.console);
  await session.run(() => lifetime.ended);
}

export async function tail(files: string[], options: TailOptions, lifetime: Lifetime): Promise<void> {
  const { exec, pace } = options;
  const paths = files.length > 0 || exec !== undefined ? files.map(withHome) : ["-"];
  const waits = Boolean(options.F) && options.follow !== false;
  // A state file may know what has become of a log that is not there.
  if (!waits && options.state === undefined && paths.length > 0 && !paths.includes("-")) await checkSomeInput(paths);
  const inputs = paths.map((path) => path === "-" ? STDIN_PATH : path);
  const plan = { inputs, keepsOwnTime: pace !== undefined, runsCommand: exec !== undefined };
  if (options.tee) checkIsNotStdout(inputs);
  const logOptions = await logOptionsOf(options);
  const outputs = await outputsFor(options, plan, lifetime);
  const model = await modelForLog(options, outputs);
  const session = await Session.open(options, { ...plan, model, outputs }, lifetime);
  for (const path of paths.filter((path) => /\.vfd$/i.test(path))) {
    outputs.messages.say(`showing ${path} as a log`, `To run it as a script, use: vfd run ${quoteForShell(path)}`);
  }
  const follows = waits || (options.follow ?? session.isWatched);
  const isAlone = isForPersonAlone(options, outputs);
  const long = options.long ?? (isAlone ? "auto" : logOptions.long);
  const log = session.openLog({ ...logOptions, long, pace, drawsOnce: !session.needsEveryChange });
  // Where a filtered file is read just once, the lines that pass may be anywhere in it, and so may their repeats.
  const searchesAll = log.filter.description !== undefined && !follows;
  const readsAll = pace !== undefined || options.tee || (searchesAll && options.count);

  session.layers.main.initialise();
  const logConsole = await attachConsole(session, log, options.console);
  const waitsForStdin = paths.join() === "-";
  const types = waitsForStdin && isTyped(outputs);
  const prompt = { advice: HOW_TO_BEGIN, onEdit: (line: string) => log.setTyped(line) };
  const tee = options.tee ? (await import("../session/sinks.ts")).openTee(session) : undefined;
  const following = new AbortController();
  if (options.tee && !types && inputs.some(isStream)) passOnAfterQuit(session, log, following);

  const reading: InputOptions = {
    log,
    paths,
    stdin: () => waitsForStdin ? openStdin(outputs, prompt) : readStdin(),
    outputPaths: [options.record, ...options.save ?? [], options.state].filter((path) => path !== undefined),
    follows,
    waits,
    start: readsAll ? "beginning" : { searchBytes: searchesAll ? Infinity : FILE_SEARCH_BYTES },
    encoding: options.encoding,
    obeysClear: isAlone,
    isWatched: session.isWatched,
    tee,
    clock: realClock,
    signal: lifetime.signal,
    stopFollowing: following.signal,
    notify: outputs.messages.note,
    warn: outputs.messages.warn,
    hint: outputs.messages.hint,
    onFailure: () => failAtEnd(lifetime),
  };
  await session.run(async () => {
    await (exec === undefined ? readInputs(reading) : (await import("./exec.ts")).runCommand(
      { command: exec, job: options.job, everyMs: options.every },
      reading,
      outputs,
    ));
    await log.stored();
    log.view.endInput();
    if (!types && outputs.live?.terminal.hasKeys) await logConsole?.endOfInput();
  }, { waitsForStdin });
}
