import { isBinary } from "../../host/files/binary.ts";
import { checkReadable, readFileChunks, readImageFile, STDIN_PATH, stdinAsFile } from "../../host/files/files.ts";
import { dirname } from "../../host/files/paths.ts";
import { findVideo, type VideoRules } from "../../host/files/video_source.ts";
import { yieldToEventLoop } from "../../host/real_clock.ts";
import { readStdin } from "../../host/streams.ts";
import type { ModelSpec } from "../../models/model.ts";
import type { Target } from "../../script/checker.ts";
import type { OnError } from "../../script/language/script_error.ts";
import { readStatements, type ScriptSource } from "../../script/source.ts";
import type { Statement } from "../../script/runner.ts";
import { quoteForShell } from "../../suggest.ts";

/** A script and where it comes from. */
export interface Script {
  readonly name: string;
  /** The file that it is read from, if any. */
  readonly path?: string;
  /** Where the images that it names are looked for. */
  readonly folder: string;
  /** Whether it can be read twice, and so checked whole before it runs. */
  readonly isWhole: boolean;
  readonly encoding?: string;
  bytes(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export function scriptFromFile(path: string): Script {
  const { isFile } = checkReadable(path, `To run a statement, use: -e ${quoteForShell(path)}`);
  return { name: path, path, folder: isFile ? dirname(path) : ".", isWhole: isFile, bytes: () => readFileChunks(path) };
}

export function scriptFromLines(lines: readonly string[], name: string): Script {
  return { name, folder: ".", isWhole: true, bytes: () => [new TextEncoder().encode(lines.join("\n"))] };
}

export function scriptFromStdin(): Script {
  const reread = stdinAsFile();
  return { name: "stdin", path: STDIN_PATH, folder: ".", isWhole: reread !== undefined, bytes: reread ?? readStdin };
}

interface Reading extends Pick<ScriptSource, "glyphs" | "onWarning"> {
  readonly onError?: OnError;
  readonly bytes?: ReturnType<Script["bytes"]>;
}

export function statementsOf(script: Script, reading: Reading = {}): AsyncGenerator<Statement> {
  const { onError, bytes = script.bytes(), ...more } = reading;
  const source = {
    name: script.name,
    encoding: script.encoding,
    file: script.isWhole ? { isBinary } : undefined,
    ready: yieldToEventLoop,
    ...more,
  };
  return readStatements(bytes, source, onError);
}

/** The module that the first statement names, and all the statements still to be read. */
export async function peekModel(
  statements: AsyncIterator<Statement>,
): Promise<[ModelSpec | undefined, AsyncIterable<Statement>]> {
  const first = await statements.next();
  const peeked = [Promise.resolve(first)];
  const again = { [Symbol.asyncIterator]: () => ({ next: () => peeked.pop() ?? statements.next() }) };
  return [!first.done && first.value.keyword === "model" ? first.value.args as ModelSpec : undefined, again];
}

export function targetFor(script: Script, display: Omit<Target, "readFile" | "findVideo">, rules: VideoRules): Target {
  const { folder } = script;
  return {
    ...display,
    readFile: (path) => readImageFile(path, folder),
    findVideo: (path) => findVideo(path, folder, { ...rules, isScriptStdin: script.path === STDIN_PATH }),
  };
}
