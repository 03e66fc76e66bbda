// The requests of the protocol. A row says what one holds, how it is answered, and what it does.
import * as v from "../valibot.ts";
import { dimmingWarning } from "../layers/dimmer.ts";
import type { Schema } from "../schemas.ts";
import {
  DESCRIPTION,
  DIM_REQUEST,
  DISMISS_REQUEST,
  FORGET_REQUEST,
  LAYER,
  LINES_REQUEST,
  RUN_REQUEST,
  SCRIPT_REQUEST,
  TEXT_REQUEST,
  VERDICT_REQUEST,
} from "./messages.ts";
import type { Connection } from "./server/connection.ts";
import { ConsoleServer } from "./server/console_server.ts";
import { describe, drawScript, drawText } from "./server/drawing.ts";
import { dismiss, takeLines, takeRun, takeVerdict } from "./server/log_requests.ts";

export interface Request<Args = unknown, Answer = unknown> {
  readonly args: Schema<Args>;
  /** One line of JSON, `updates` for as long as the client stays, or `ok` when the client's input has been taken. */
  readonly answer: Schema<Answer> | "updates" | "ok";
  run(connection: Connection, args: Args): NoInfer<Answer> | Promise<NoInfer<Answer>>;
}

/** Ties what a row reads to what it runs with. */
const row = <Args, Answer>(request: Request<Args, Answer>) => request;

const NOTHING = v.object({});

export const REQUESTS = {
  watch: row({ args: NOTHING, answer: "updates", run: (viewer) => viewer.broadcast.serve(viewer) }),
  console: row({
    args: NOTHING,
    answer: "updates",
    run: (viewer) => viewer.broadcast.serve(viewer, new ConsoleServer(viewer)),
  }),
  describe: row({ args: LAYER, answer: DESCRIPTION, run: describe }),
  lines: row({ args: LINES_REQUEST, answer: "ok", run: takeLines }),
  script: row({ args: SCRIPT_REQUEST, answer: "ok", run: drawScript }),
  text: row({ args: TEXT_REQUEST, answer: "ok", run: drawText }),
  run: row({ args: RUN_REQUEST, answer: "ok", run: takeRun }),
  verdict: row({ args: VERDICT_REQUEST, answer: "ok", run: takeVerdict }),
  dim: row({
    args: DIM_REQUEST,
    answer: "ok",
    run({ display: { layers }, warn }, { percent, forMs }) {
      const warning = dimmingWarning(layers.display.model, percent);
      if (warning) warn(warning);
      layers.setDim(percent, forMs === undefined ? undefined : layers.display.clock.date() + forMs);
    },
  }),
  dismiss: row({ args: DISMISS_REQUEST, answer: "ok", run: dismiss }),
  forget: row({ args: FORGET_REQUEST, answer: "ok", run: ({ display }, { job }) => display.log?.store.forgetJob(job) }),
};

export type RequestWord = keyof typeof REQUESTS;
export type ArgsOf<Word extends RequestWord> = v.InferOutput<typeof REQUESTS[Word]["args"]>;
export type AnswerOf<Word extends RequestWord> = Awaited<ReturnType<typeof REQUESTS[Word]["run"]>>;
