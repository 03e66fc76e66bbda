// Gets a terminal ready for photographs, or says why it will have none.
import type { Glass } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import { Painter } from "../../render/ansi.ts";
import { Frame } from "../../render/blocks/frame.ts";
import type { Look } from "../../render/blocks/panel.ts";
import type { PhotoMaker } from "../../render/photo/photo_panel.ts";
import type { Graphics } from "../../render/picture.ts";
import { TOO_SMALL } from "../../render/styles.ts";
import { lastResorts, type Lifetime } from "../lifetime.ts";
import { Inquiry, type Refusal } from "./inquiry.ts";
import { Keyboard } from "./keyboard.ts";
import type { Terminal } from "./terminal.ts";

/** The camera is loaded while the terminal answers. */
export async function makerFor(asking: Promise<Graphics | Refusal>): Promise<PhotoMaker | Refusal> {
  const [graphics, { photoMaker }] = await Promise.all([asking, import("../../render/photo/photo_panel.ts")]);
  return typeof graphics === "string" ? graphics : photoMaker(graphics);
}

/** Prints one photograph, with the cursor below it afterwards. */
export async function printPhoto(
  terminal: Terminal,
  glass: Glass,
  { look, lifetime }: { look: Look; lifetime: Lifetime },
): Promise<Refusal | undefined> {
  const keyboard = Keyboard.open();
  const inquiry = new Inquiry(terminal, keyboard);
  if (inquiry.obstacle) return inquiry.obstacle;
  lastResorts.add(() => {
    inquiry.finishNow();
    keyboard!.release();
    terminal.writeLast("");
  });
  inquiry.captureKeys((key) => {
    if (key !== "ctrl-c") return;
    lastResorts.add(() => keyboard!.interrupt(key));
    lifetime.exitStatus = 130;
  });
  const maker = await makerFor(inquiry.ask());
  keyboard!.release();
  if (typeof maker === "string") return maker;
  const { columns, rows } = terminal.size();
  const drawn = maker(findModel(glass.model), look, { columns, rows: rows - 2 })?.draw(glass, 0);
  if (!drawn) return TOO_SMALL;
  // A picture on the last row would scroll, so the row for the prompt is made first.
  const frame = new Frame(drawn.columns, drawn.rows + 1, drawn.palette);
  frame.paste(drawn);
  await terminal.idle();
  terminal.writeThrough(keyboard!.descriptor);
  terminal.write(`${new Painter().paint(frame)}\x1b[${drawn.rows}B`);
  await terminal.idle();
}
