import { Option } from "@commander-js/extra-typings";
import { readInputs } from "../src/app/tail/log_inputs.ts";
import { logOptionsOf } from "../src/app/tail/log_options.ts";
import { modelForLog } from "../src/app/session/model_choice.ts";
import { isTyped, openStdin } from "../src/app/session/piped_input.ts";
import { outputsFor, Session } from "../src/app/session/session.ts";
import { UsageError } from "../src/errors.ts";
import { realClock } from "../src/host/clock.ts";
import { attempt } from "../src/host/errors.ts";
import { checkIsNotStdout, checkReadable, statOf, STDIN_PATH } from "../src/host/files/files.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { readStdin } from "../src/host/streams.ts";
import { FILE_SEARCH_BYTES } from "../src/limits.ts";
import type { Log } from "../src/logs/log.ts";
import type { LogConsole } from "../src/ui/console/console.ts";
import { localSource } from "../src/ui/console/source.ts";
import { quoteForShell } from "../src/suggest.ts";
import { duration, encodingOption, examples, execOption, logCommand, QUOTE_THE_COMMAND } from "./options.ts";

const HOW_TO_BEGIN = [
  "Nothing is piped in, so type a line to see it. Or try: vfd demo, vfd FILE,",
  "journalctl -f | vfd, or vfd --help.",
];

/** Gives the log its keys and status line, if there is a terminal to have them. */
export async function attachConsole(session: Session, log: Log, isOpen?: boolean): Promise<LogConsole | undefined> {
  const { live } = session.outputs;
  if (!live) return undefined;
  const { LogConsole } = await import("../src/ui/console/console.ts");
  const logConsole = live.view.controls = new LogConsole(localSource(log), realClock, () => live.update());
  if (isOpen) logConsole.open();
  return logConsole;
}

function isStream(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && !info.isFile && !info.isDirectory;
}

/** A wrong name is refused before any port or terminal is touched, unless another might be read. */
async function checkSomeInput(paths: readonly string[]): Promise<void> {
  if (paths.some((path) => statOf(path)?.isDirectory || attempt(() => checkReadable(path)))) return;
  const { Listing } = await import("../src/host/files/listing.ts");
  const { files, empty } = new Listing(paths, () => false);
  if (files.values().some(({ isNamed }) => !isNamed)) return;
  const isSentence = paths.join(" ").includes(" ") && !paths.join("").includes("/");
  if (empty[0]?.path === paths[0] && !isSentence) throw empty[0].error;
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

export function tailCommand(lifetime: Lifetime) {
  return logCommand("tail")
    .description("Show log lines from files or standard input.")
    .argument("[file...]", "log files, folders, patterns or named pipes; - or none is standard input")
    .addOption(
      new Option("--pace [duration]", "play every line, for this long or as long as it takes to read").argParser((
        text,
      ) => text === "readable" ? text : duration(text)),
    )
    .optionsGroup("Input:")
    .option("-f, --follow", "keep reading files (default: with a terminal, port or viewer)")
    .option("-F", "follow, and wait for a file that is not there yet")
    .option("--no-follow", "read files to their end, and stop")
    .addOption(execOption())
    .addOption(encodingOption())
    .option("--tee", "pass the input on to standard output unchanged")
    .addHelpText(
      "after",
      examples(
        ["vfd /var/log/syslog", "follow a log"],
        ["vfd /var/log '/srv/*/app-*.log'", "follow a folder and a pattern, with the files that appear later"],
        ["journalctl -f | vfd -m gu128x64 --level warn", "only what matters, on a graphic module"],
        ["vfd --exec 'make -j4' --tee > build.log", "watch a build, keep its output, and see how it ended"],
        ["vfd --pace --no-follow old.log", "play an old log, line by line"],
      ),
    )
    .action(async (files, options) => {
      const { exec } = options;
      if (exec !== undefined && files.length > 0) {
        throw new UsageError("give either files or --exec, not both", QUOTE_THE_COMMAND);
      }
      const paths = files.length > 0 || exec !== undefined ? files : ["-"];
      const waits = Boolean(options.F) && options.follow !== false;
      if (!waits && paths.length > 0 && !paths.includes("-")) await checkSomeInput(paths);
      const pace = options.pace === true ? "readable" : options.pace;
      const inputs = paths.map((path) => path === "-" ? STDIN_PATH : path);
      const plan = { inputs, keepsOwnTime: pace !== undefined };
      if (options.tee) checkIsNotStdout(inputs);
      const logOptions = await logOptionsOf(options);
      const outputs = await outputsFor(options, plan, lifetime);
      const session = await Session.open(
        options,
        { ...plan, model: await modelForLog(options, outputs), outputs },
        lifetime,
      );
      for (const path of paths.filter((path) => /\.vfd$/i.test(path))) {
        outputs.messages.say(`showing ${path} as a log`, `To run it as a script, use: vfd run ${quoteForShell(path)}`);
      }
      const follows = waits || (options.follow ?? session.isWatched);
      const log = session.log({ ...logOptions, pace, drawsOnce: !session.needsEveryChange });
      // Where a filtered file is read just once, the lines that pass may be anywhere in it, and so may their repeats.
      const searchesAll = log.filter.description !== undefined && !follows;
      const readsAll = pace !== undefined || options.tee || (searchesAll && options.count);

      session.layers.main.initialise();
      const logConsole = await attachConsole(session, log, options.console);
      const waitsForStdin = paths.join() === "-";
      const types = waitsForStdin && isTyped(outputs);
      const prompt = { advice: HOW_TO_BEGIN, onEdit: (line: string) => log.setTyped(line) };
      const tee = options.tee ? (await import("../src/app/session/sinks.ts")).openTee(session) : undefined;
      const following = new AbortController();
      if (options.tee && !types && inputs.some(isStream)) passOnAfterQuit(session, log, following);

      const { runCommand } = exec === undefined ? {} : await import("../src/app/tail/exec.ts");
      await session.run(async () => {
        if (runCommand) await runCommand(exec!, log, { encoding: options.encoding, tee, outputs });
        else {
          await readInputs(log, {
            paths,
            stdin: () => waitsForStdin ? openStdin(outputs, prompt) : readStdin(),
            outputPaths: [options.record, options.save, options.state].filter((path) => path !== undefined),
            follows,
            waits,
            start: readsAll ? "beginning" : { searchBytes: searchesAll ? Infinity : FILE_SEARCH_BYTES },
            encoding: options.encoding,
            tee,
            signal: lifetime.signal,
            stopFollowing: following.signal,
            notify: outputs.messages.note,
            warn: outputs.messages.warn,
            onFailure: () => failAtEnd(lifetime),
          });
        }
        await log.stored();
        // They are still to be saved.
        if (options.state === undefined) log.view.letAllErrorsGo();
        if (!types && outputs.live?.terminal.hasKeys) await logConsole?.endOfInput();
      }, { waitsForStdin });
    });
}
