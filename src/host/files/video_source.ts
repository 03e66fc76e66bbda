// What a script's `video` reads.
import type { Clock } from "../../clock.ts";
import { UsageError, VfdError } from "../../errors.ts";
import type { VideoSource } from "../../script/checker.ts";
import { causeOf } from "../system_errors.ts";
import { isTerminal, readStdin } from "../streams.ts";
import { isSameFile, readFileChunks, statOf, STDIN_PATH, stdinAsFile } from "./files.ts";
import { keepingPace } from "./pace.ts";
import { resolve } from "./paths.ts";

export interface VideoRules {
  /** Set for a script that is sent to a display. */
  readonly isSent?: boolean;
  readonly isScriptStdin?: boolean;
  /** A virtual one is made to keep a pipe's pace. */
  readonly clock?: Clock;
}

function statOfVideo(path: string) {
  try {
    return path === STDIN_PATH ? statOf(path) : Deno.statSync(path);
  } catch (error) {
    throw new VfdError(causeOf(error));
  }
}

/** The error says what is wrong with "it". */
export function findVideo(name: string, folder: string, { isSent, isScriptStdin, clock }: VideoRules): VideoSource {
  const path = name === "-" ? STDIN_PATH : resolve(folder, name);
  const info = statOfVideo(path);
  if (info?.isDirectory) throw new VfdError("it is a folder");
  const isPipe = !info?.isFile;
  const isStdin = path === STDIN_PATH || isSameFile(info, statOf(STDIN_PATH));
  if (isSent && (isPipe || isStdin)) {
    throw new UsageError("a sent script can play only a file", "Save the frames in one, or play them with vfd run.");
  }
  if (isStdin && isScriptStdin) {
    throw new UsageError("the script itself comes from there", "Give the script in a file, or as -e 'video -'.");
  }
  if (isStdin && isTerminal("stdin")) throw new UsageError("it is a terminal", "Pipe frames into it, as from ffmpeg.");
  const read = path === STDIN_PATH ? stdinAsFile() ?? readStdin : () => readFileChunks(path);
  return { isPipe, chunks: () => isPipe && clock ? keepingPace(read(), path, clock) : read() };
}
