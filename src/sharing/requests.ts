// The requests of the protocol. A row says how one is written and read, from which revision it is known, and what it does.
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
  type DimRequest,
  type LinesRequest,
} from "./messages.ts";
import { readJson, REVISIONS } from "./protocol.ts";
import type { Connection } from "./server/connection.ts";
import { ConsoleFeed } from "./server/console_feed.ts";
import { drawScript, drawText, namesOn } from "./server/drawing.ts";
import { takeLines, takeRun, takeVerdict } from "./server/lines.ts";

/** How what follows a line's first word is written and read. */
interface Format<Value> {
  write(value: Value): string;
  read(text: string): Value;
}

/** Something that a display knows from a revision on, and the option that asks for it. */
export interface Feature {
  readonly since: number;
  readonly option: string;
}

export interface Request<Args = unknown, Answer = unknown> {
  /** Left out if every release knows it. An older display refuses it. */
  readonly feature?: Feature;
  /** The features that these arguments use. An older display would ignore them, so it is asked beforehand. */
  uses?(args: Args): (Feature | false | undefined)[];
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

/** An older display ignores these two, and a run goes on without. */
export const LEVEL = { since: REVISIONS.jobs, option: "send --level" };
export const JOB = { since: REVISIONS.jobs, option: "--job" };
const EXEC = { since: REVISIONS.console, option: "--exec" };
const KEEP = { since: REVISIONS.fields, option: "--keep" };
const PAGE = { since: REVISIONS.pages, option: "--page" };
const ALERT = { since: REVISIONS.pages, option: "--alert" };

export const REQUESTS = {
  watch: row({ args: NOTHING, answer: "frames", run: (viewer) => viewer.broadcast.serve(viewer) }),
  console: row({
    feature: { since: REVISIONS.console, option: "--console" },
    args: NOTHING,
    answer: "frames",
    run: (viewer) => viewer.broadcast.serve(viewer, new ConsoleFeed(viewer.broadcast)),
  }),
  describe: row({
    args: NOTHING,
    answer: { word: "display", ...WORDS },
    run: ({ display: { layers, wire } }) => [layers.display.model.id, wire?.name ?? "-"],
  }),
  fields: row({
    feature: KEEP,
    args: NOTHING,
    answer: { word: "fields", ...WORDS },
    run: ({ display }) => namesOn(display).fields,
  }),
  names: row({
    feature: PAGE,
    args: json(asLayer),
    answer: { word: "names", ...json(asNames) },
    run: ({ display }, layer) => namesOn(display, layer),
  }),
  lines: row({
    uses: ({ level }) => [level && LEVEL],
    args: {
      write: (request: LinesRequest) => request.level ? JSON.stringify(request) : "",
      read: (text) => readJson(text || "{}", asLinesRequest),
    },
    answer: "ok",
    run: takeLines,
  }),
  script: row({
    uses: ({ page, alert, keeps }) => [page !== undefined && PAGE, alert && ALERT, keeps && KEEP],
    args: json(asScriptRequest),
    answer: "ok",
    run: drawScript,
  }),
  text: row({
    uses: ({ alert, follows, forMs }) => [
      alert ? ALERT : PAGE,
      follows && { since: REVISIONS.console, option: "--page -f" },
      alert && forMs === 0 && { since: REVISIONS.console, option: "--alert --for 0s" },
    ],
    args: json(asTextRequest),
    answer: "ok",
    run: drawText,
  }),
  run: row({ feature: EXEC, args: json(asRunRequest), answer: "ok", run: takeRun }),
  verdict: row({ feature: EXEC, args: json(asVerdictRequest), answer: "ok", run: takeVerdict }),
  dim: row({
    feature: { since: REVISIONS.console, option: "--dim" },
    uses: ({ forMs }) => [forMs !== undefined && { since: REVISIONS.jobs, option: "--dim --for" }],
    args: {
      write: (request: DimRequest) => JSON.stringify(request.forMs === undefined ? request.percent : request),
      read: (text) => readJson(text, (data) => asDimRequest(typeof data === "object" ? data : { percent: data })),
    },
    answer: "ok",
    run({ display: { layers }, warn }, { percent, forMs }) {
      const warning = dimmingWarning(layers.display.model, percent);
      if (warning) warn(warning);
      layers.setDim(percent, forMs === undefined ? undefined : layers.display.clock.date() + forMs);
    },
  }),
  dismiss: row({
    feature: { since: REVISIONS.console, option: "--dismiss" },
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
