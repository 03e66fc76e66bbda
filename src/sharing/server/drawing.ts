// What a sender's script or text does to a display's pages and alerts.
import type { Layers } from "../../layers/layers.ts";
import type { Page } from "../../layers/page.ts";
import type { Log } from "../../logs/log.ts";
import { Canvas } from "../../script/drawing/canvas.ts";
import { Runner } from "../../script/runner.ts";
import { Skipped } from "../../script/skipped.ts";
import { readStatements } from "../../script/source.ts";
import { showText } from "../../script/text_page.ts";
import type { Wire } from "../../wires/wire.ts";
import { type DrawRequest, formatError } from "../protocol.ts";

export interface Drawable {
  layers(): Layers;
  /** Where sent lines, and the text of alerts, go. */
  log(): Log;
  wire(): Wire | undefined;
  /** Reads a file that a sent script names, relative to the sender's folder. */
  readFile(path: string, folder: string): Promise<Uint8Array>;
  /** Throws if the display's own run would overwrite such a file. */
  protect?(path: string, folder: string): void;
}

export interface Sender {
  readonly input: AsyncIterable<Uint8Array>;
  tell(line: string): void;
  /** Aborts when it has left. */
  readonly signal: AbortSignal;
}

function openLayer(layers: Layers, { page, alert, forMs }: DrawRequest): Page {
  if (alert) return layers.openAlert(forMs);
  return page === undefined ? layers.main : layers.openPage(page, forMs);
}

async function runScript(display: Drawable, page: Page, request: DrawRequest, sender: Sender): Promise<void> {
  const { name = "", folder = "" } = request;
  const skipped = request.skips ? new Skipped((error) => sender.tell(formatError(error, "skipped"))) : undefined;
  const notify = (message: string) => sender.tell(`note ${message}`);
  const runner = new Runner(page, {
    wire: display.wire(),
    readFile: (path) => display.readFile(path, folder),
    protect: (path) => display.protect?.(path, folder),
    onError: skipped?.skip,
    keeps: request.keeps || page !== display.layers().main,
    notify,
    signal: sender.signal,
  });
  await runner.run(
    readStatements(sender.input, { name, glyphs: runner.glyphs.keys(), onWarning: notify }, skipped?.skip),
  );
  if (skipped?.failure) throw skipped.failure;
}

export async function draw(display: Drawable, kind: string, request: DrawRequest, sender: Sender): Promise<void> {
  const layers = display.layers();
  if (request.forMs === 0 && (request.alert || request.page !== undefined)) {
    if (request.alert) layers.dismissAlert();
    else layers.removePage(request.page!);
    return;
  }
  let page: Page | undefined;
  const open = () => page ??= openLayer(layers, request);
  let text: string | undefined;
  try {
    if (kind === "script") await runScript(display, open(), request, sender);
    else {
      text = await showText(sender.input, {
        model: layers.display.model,
        page: open,
        follows: request.follows,
        advice: request.alert ? undefined : "; with -f the page shows the newest",
        notify: (message) => sender.tell(`note ${message}`),
      });
    }
  } finally {
    if (page && request.alert && !page.isBlank) {
      display.log().store.addAlert(text ?? (Canvas.of(page).text || "(a picture)"));
    }
    if (page) layers.release(page);
  }
}
