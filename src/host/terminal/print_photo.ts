import type { Glass } from "../../models/glass.ts";
import { findModel } from "../../models/registry.ts";
import { Painter } from "../../render/ansi.ts";
import { CellGrid } from "../../render/blocks/cell_grid.ts";
import type { Look } from "../../render/blocks/panel.ts";
import { TOO_SMALL } from "../../render/styles.ts";
import type { Lifetime } from "../lifetime.ts";
import type { TerminalOutput } from "./output.ts";
import { Terminal } from "./terminal.ts";

/** Prints one photograph, with the cursor below it afterwards. Gives the reason if it cannot. */
export async function printPhoto(
  output: TerminalOutput,
  glass: Glass,
  { look, lifetime, keys }: { look: Look; lifetime: Lifetime; keys?: boolean },
): Promise<string | undefined> {
  let refusal: string | undefined;
  const lastScreen = (): string => {
    const { photos } = terminal;
    const { columns, rows } = output.size();
    const panel = photos.state === "shown" && photos.maker(findModel(glass.model), look, { columns, rows: rows - 2 });
    if (!panel) {
      refusal = "reason" in photos ? photos.reason : TOO_SMALL;
      return "";
    }
    const drawn = panel.draw(glass, 0);
    // A picture on the last row would scroll, so the row for the prompt is made first.
    const grid = new CellGrid(drawn.columns, drawn.rows + 1, drawn.palette);
    grid.paste(drawn);
    return `${new Painter().paint(grid)}\x1b[${drawn.rows}B`;
  };
  const terminal = new Terminal(output, { wantsPhotos: () => true, lastScreen, leave: () => "" }, lifetime, { keys });
  await terminal.release();
  return refusal;
}
