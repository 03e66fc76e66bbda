import { showText } from "../../src/script/text_page.ts";
import { newLog, play } from "./modules.ts";
import { bytesOf } from "./process.ts";

/** A shared display, and what its senders do to it. */
export function newShelf(model = "cu16029", options = {}, logOptions = {}) {
  const shelf = newLog(model, logOptions, options);
  const { display, display: { layers } } = shelf;
  const write = async (page, text, follows?) => {
    await showText([bytesOf(text)], {
      model: display.model,
      page: () => page,
      follows,
      notify: (note) => display.warnings.push(note),
    });
    layers.release(page);
    return await shelf.after(0);
  };
  const run = async (script, options) => {
    await Promise.all([
      play(display, script, options),
      shelf.clock.advance(display.emulator.readyAt - shelf.clock.now()),
    ]);
    return await shelf.after(0);
  };
  return {
    ...shelf,
    layers,
    page: (name, text, forMs?) => write(layers.openPage(name, forMs), text),
    alert: (text, forMs?) => write(layers.openAlert(forMs), text),
    dim: (percent) => (layers.setDim(percent), shelf.after(0)),
    dismiss: () => (layers.dismissAlert(), shelf.after(0)),
    keep: (script) => run(script, { keeps: true }),
    script: (script, page?) => run(script, { page: page && layers.openPage(page) }),
  };
}
