// Finds what a terminal has to be sent again, in whole cells.
import type { Picture } from "../picture.ts";
import type { Box } from "./housing.ts";

/** The picture that a terminal holds. */
export class ShownPicture {
  #indexes?: Uint8Array;

  /** Takes a new picture, and gives a box round each run of columns that differ. */
  update({ indexes, width, height, graphics: { cell } }: Picture): Box[] {
    const shown = this.#indexes;
    if (!shown) {
      this.#indexes = indexes.slice(0, width * height);
      return [{ left: 0, top: 0, width, height }];
    }
    const columns = width / cell.width;
    const tops = new Int32Array(columns).fill(height);
    const bottoms = new Int32Array(columns);
    for (let index = 0; index < shown.length; index++) {
      if (shown[index] === indexes[index]) continue;
      shown[index] = indexes[index];
      const y = index / width | 0, column = (index - y * width) / cell.width | 0;
      if (y < tops[column]) tops[column] = y;
      bottoms[column] = y + 1;
    }
    const boxes: Box[] = [];
    for (let first = 0, end = 0; first < columns; first = ++end) {
      while (bottoms[end] > 0) end++;
      if (end === first) continue;
      const top = Math.floor(Math.min(...tops.subarray(first, end)) / cell.height) * cell.height;
      const bottom = Math.ceil(Math.max(...bottoms.subarray(first, end)) / cell.height) * cell.height;
      boxes.push({
        left: first * cell.width,
        top,
        width: (end - first) * cell.width,
        height: Math.min(height, bottom) - top,
      });
    }
    return boxes;
  }
}
