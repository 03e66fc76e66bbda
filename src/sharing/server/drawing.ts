// What a sender's script or text does to a display's pages and alerts.
import type { Page } from "../../layers/page.ts";
import { UNNAMED_ALERT } from "../../logs/store/line.ts";
import { Canvas } from "../../script/drawing/canvas.ts";
import { Runner } from "../../script/runner.ts";
import { Skipped } from "../../script/skipped.ts";
import { readStatements } from "../../script/source.ts";
import { showText } from "../../script/text_page.ts";
import type { Description, Layer, ScriptRequest, TextRequest } from "../messages.ts";
import { formatError } from "../protocol.ts";
import type { Connection } from "./connection.ts";
import type { SharedDisplay } from "./shared_display.ts";

/** A sender that has sent all of its script can be seen to have left only by writing to it. */
const PROBE_MS = 250;

export function describe({ display }: Connection, { page, alert }: Layer): Description {
  const { wire, layers: { main, pages, display: { model } } } = display;
  const found = alert ? undefined : page === undefined ? main : pages.find(page);
  const { fields, glyphs } = found?.content.definitions ?? {};
  return { model: model.id, wire: wire?.name, fields: [...fields?.keys() ?? []], glyphs: [...glyphs?.keys() ?? []] };
}

function noteAlert(display: SharedDisplay, page: Page, text: string): void {
  if (display.layers.alerts.name(page, text)) display.openLog().store.addNotice("alert", text || UNNAMED_ALERT);
}

/** The one that is showing, or else the newest of those that have left the glass and are still problems. */
function removeAlert({ layers, log }: SharedDisplay): void {
  if (layers.dismissAlert()) return;
  const newest = log?.store.problems.all.find(({ kind }) => kind === "alert");
  if (newest) log!.store.dismiss(newest);
}

/** `draw` calls `open` for the page, and gives its text if it knows that. */
async function onLayer(
  display: SharedDisplay,
  { page: name, alert, forMs }: TextRequest | ScriptRequest,
  draw: (open: () => Page) => Promise<string | void>,
): Promise<void> {
  const { layers } = display;
  if (forMs === 0 && alert) return removeAlert(display);
  // The log keeps an alert as a problem.
  if (alert) display.openLog();
  if (forMs === 0 && name !== undefined) return layers.removePage(name);
  const open = () => alert ? layers.openAlert(forMs) : name === undefined ? layers.main : layers.openPage(name, forMs);
  let page: Page | undefined;
  let text: string | void = undefined;
  try {
    text = await draw(() => page ??= open());
  } finally {
    if (page && alert && !page.isBlank) noteAlert(display, page, text || Canvas.of(page).text);
    if (page) layers.release(page);
  }
}

export function drawScript(sender: Connection, request: ScriptRequest): Promise<void> {
  const { display } = sender;
  sender.heartbeatMs = PROBE_MS;
  const { name, folder, keeps, skips, encoding } = request;
  const skipped = skips ? new Skipped((error) => sender.tell(formatError(error, "skipped"))) : undefined;
  return onLayer(display, request, async (open) => {
    const page = open();
    const runner = new Runner(page, {
      wire: display.wire,
      readFile: (path) => display.readFile(path, folder),
      findVideo: (path) => display.findVideo(path, folder),
      protect: (path) => display.protect(path, folder),
      onError: skipped?.skip,
      keeps: keeps || page !== display.layers.main,
      notify: sender.warn,
      signal: sender.left.signal,
    });
    const source = {
      name,
      encoding,
      glyphs: runner.glyphs.keys(),
      onWarning: sender.warn,
      signal: sender.left.signal,
      ready: () => page.display.readyToSkip(),
    };
    await runner.run(readStatements(sender.wholeInput(), source, skipped?.skip));
    if (skipped?.failure) throw skipped.failure;
  });
}

export function drawText(sender: Connection, request: TextRequest): Promise<void> {
  const { display, display: { layers: { display: { model } } }, warn: notify } = sender;
  const { follows, alert, encoding } = request;
  const advice = alert ? undefined : "; with -f the page shows the newest";
  return onLayer(
    display,
    request,
    (page) => showText(sender.wholeInput(), { model, page, follows, encoding, advice, notify }),
  );
}
