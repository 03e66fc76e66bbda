// What the rows of the table of statements are made with: one maker for each kind that several share.
import type { Cycle } from "../bus.ts";
import type { Place } from "../layers/page_content.ts";
import type { Cell } from "../models/content.ts";
import type { Alignment } from "./drawing/areas.ts";
import { dotsOfFigure, type Figure } from "./drawing/figures.ts";
import { drawAligned } from "./drawing/shapes.ts";
import { readPlace } from "./language/arguments.ts";
import type { Scanner, Text } from "./language/scanner.ts";
import type { Row, Runner } from "./runner.ts";

/** Ties what a row reads to what it runs with. */
export const row = <Args>(definition: Row<Args>): Row => definition;

export const bare = (run: Row["run"], more?: Partial<Row>): Row => ({ takes: "", read() {}, run, ...more });

/** Text at the writing position. */
export const atPosition = (run: (script: Runner, cells: Cell[]) => Promise<void> | void, more?: Partial<Row<Text>>) =>
  row({
    takes: "TEXT",
    read: (scanner) => scanner.text(),
    run: async (script, text) => run(script, await script.shape(text)),
    ...more,
  });

/** `run` gets the place, if that is on the glass, and the values that were plotted there, which it now replaces. */
export const inPlace = <Value>(
  takes: string,
  readValue: (scanner: Scanner) => Value,
  run: (script: Runner, place: Place, value: Value, plotted: number[]) => Promise<void> | void,
) =>
  row({
    takes: `PLACE ${takes}`,
    read: (scanner) => ({ place: readPlace(scanner), value: readValue(scanner) }),
    needs: ({ place }) => ({ place }),
    run(script, { place: name, value }) {
      const place = script.places.find(name);
      const { values = [] } = place;
      if (!script.canDrawAt(place.region)) return;
      place.values = undefined;
      return run(script, place, value, values);
    },
  });

export const textInPlace = (run: (script: Runner, place: Place, cells: Cell[]) => Promise<void> | void) =>
  inPlace("TEXT", (scanner) => scanner.text(), (script, place, text) => {
    const cells = script.shape(text, place.region);
    return Array.isArray(cells) ? run(script, place, cells) : cells.then((ready) => run(script, place, ready));
  });

export const aligned = (alignment: Alignment) =>
  textInPlace((script, { region }, cells) => script.draw((editor) => drawAligned(editor, region, cells, alignment)));

export const figure = (takes: string, shape: Figure, paint: "light" | "darken" | "invert" = "light") =>
  row({
    takes,
    read: (scanner) => takes.split(" ").map((name) => scanner.integer(name, "WH".includes(name) ? 0 : undefined)),
    needs: () => ({ graphic: true }),
    run: (script, numbers) =>
      script.draw((editor) => editor[paint](dotsOfFigure(shape, numbers, editor.content.bitmap))),
  });

export const onBus = (takes: string, readCycles: (scanner: Scanner) => Cycle[]) =>
  row({
    takes,
    read: readCycles,
    needs: (cycles) => ({ cycles }),
    isStep: true,
    run: (script, cycles) => script.send(cycles),
  });

/** The same row, for a statement that takes time. */
export const timed = (definition: Row): Row => ({
  ...definition,
  needs: (args) => ({ ...definition.needs?.(args), time: true }),
});
