// The requests of the protocol. A row says how one is written and read, and what it does.
import { dimmingWarning } from "../layers/dimmer.ts";
import type { Reader } from "../untrusted.ts";
import {
  asDimRequest,
  asLayer,
  asLinesRequest,
  asNames,
  asRunRequest,
  asScriptRequest,
  asTextRequest,
  asVerdictRequest,
} from "./messages.ts";
import { readJson } from "./protocol.ts";
import type { Connection } from "./server/connection.ts";
import { ConsoleFeed } from "./server/console_feed.ts";
import { drawScript, drawText, namesOn } from "./server/drawing.ts";
import { takeLines, takeRun, takeVerdict } from "./server/lines.ts";

/** How what follows a line's first word is written and read. */
interface Format<Value> {
  write(value: Value): string;
  read(text: string): Value;
}

export interface Request<Args = unknown, Answer = unknown> {
  readonly args: Format<Args>;
  /** One line, `frames` for as long as the client stays, or `ok` when the client's input has been taken. */
  readonly answer: Format<Answer> & { readonly word: string } | "frames" | "ok";
  run(connection: Connection, args: Args): NoInfer<Answer> | Promise<NoInfer<Answer>>;
}

/** Ties what a row reads to what it runs with. */
const row = <Args, Answer>(request: Request<Args, Answer>) => request;

const NOTHING: Format<void> = { write: () => "", read() {} };
const WORDS: Format<string[]> = {
  write: (words) => words.join(" "),
  read: (text) => text.match(/[^ ]+/g) ?? [],
};

function json<Value>(read: Reader<Value>): Format<Value> {
  return { write: (value) => JSON.stringify(value), read: (text) => readJson(text, read) };
}

export const REQUESTS = {
  watch: row({ args: NOTHING, answer: "frames", run: (viewer) => viewer.broadcast.serve(viewer) }),
  console: row({
    args: NOTHING,
    answer: "frames",
    run: (viewer) => viewer.broadcast.serve(viewer, new ConsoleFeed(viewer.broadcast)),
  }),
  describe: row({
    args: NOTHING,
    answer: { word: "display", ...WORDS },
    run: ({ display: { layers, wire } }) => [layers.display.model.id, wire?.name ?? "-"],
  }),
  names: row({
    args: json(asLayer),
    answer: { word: "names", ...json(asNames) },
    run: ({ display }, layer) => namesOn(display, layer),
  }),
  lines: row({ args: json(asLinesRequest), answer: "ok", run: takeLines }),
  script: row({ args: json(asScriptRequest), answer: "ok", run: drawScript }),
  text: row({ args: json(asTextRequest), answer: "ok", run: drawText }),
  run: row({ args: json(asRunRequest), answer: "ok", run: takeRun }),
  verdict: row({ args: json(asVerdictRequest), answer: "ok", run: takeVerdict }),
  dim: row({
    args: json(asDimRequest),
    answer: "ok",
    run({ display: { layers }, warn }, { percent, forMs }) {
      const warning = dimmingWarning(layers.display.model, percent);
      if (warning) warn(warning);
      layers.setDim(percent, forMs === undefined ? undefined : layers.display.clock.date() + forMs);
    },
  }),
  dismiss: row({
    args: NOTHING,
    answer: "ok",
    async run({ display: { layers, log } }) {
      if (!layers.dismissAlert() && log?.dismiss()) await log.view.draw();
    },
  }),
};

export type RequestWord = keyof typeof REQUESTS;
export type ArgsOf<Word extends RequestWord> = ReturnType<typeof REQUESTS[Word]["args"]["read"]>;
export type AnswerOf<Word extends RequestWord> = Awaited<ReturnType<typeof REQUESTS[Word]["run"]>>;
