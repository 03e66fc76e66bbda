// How a till display's cursor moves, and what the three modes do at an edge.
import { type Area, BLANK_CELL, cellOf, SIZE, type State, WHOLE_GLASS } from "./state.ts";

/** Where the two command sets behave differently. */
export interface CursorRules {
  /** ESC/POS windows bound every move. The CD5220's bounds only the sliding of horizontal mode. */
  readonly windowsBoundMoves: boolean;
  /** Whether a move past the edge in horizontal mode slides the row, as a character does. */
  readonly movesSlide: boolean;
}

function windowAtCursor({ windows, row, column }: State): Area {
  return windows.find(({ left, top, right, bottom }) =>
    column >= left && column <= right && row >= top && row <= bottom
  ) ??
    WHOLE_GLASS;
}

/** The edges that a move meets. */
export function areaOf(state: State, rules: CursorRules): Area {
  return rules.windowsBoundMoves ? windowAtCursor(state) : WHOLE_GLASS;
}

export function moveTo(state: State, column: number, row: number): void {
  state.column = column;
  state.row = row;
  state.isFull = false;
  if (row === WHOLE_GLASS.bottom) state.showsClock = false;
}

export function erase({ cells }: State, { left, top, right, bottom }: Area): void {
  for (let row = top; row <= bottom; row++) {
    cells.fill(BLANK_CELL, row * SIZE.columns + left, row * SIZE.columns + right + 1);
  }
}

/** Moves an area's cells against the cursor's direction, leaving blanks. */
function shift(state: State, area: Area, across: number, down: number): void {
  const before = state.cells.slice();
  erase(state, area);
  for (let row = Math.max(area.top, area.top - down); row <= Math.min(area.bottom, area.bottom - down); row++) {
    for (
      let column = Math.max(area.left, area.left - across);
      column <= Math.min(area.right, area.right - across);
      column++
    ) {
      state.cells[row * SIZE.columns + column] = before[(row + down) * SIZE.columns + column + across];
    }
  }
}

function slide(state: State, area: Area, step: number): void {
  shift(state, { ...area, top: state.row, bottom: state.row }, step, 0);
}

/** Down for a `step` of 1, and up for -1. */
export function moveDown(state: State, area: Area, step: number): void {
  const row = state.row + step;
  if (row >= area.top && row <= area.bottom) return moveTo(state, state.column, row);
  if (state.mode === "overwrite") return moveTo(state, state.column, step > 0 ? area.top : area.bottom);
  if (state.mode === "vertical") shift(state, area, 0, step);
}

/** Right for a `step` of 1, and left for -1. */
export function moveRight(state: State, rules: CursorRules, step: number): void {
  const area = areaOf(state, rules);
  const column = state.column + step;
  if (column >= area.left && column <= area.right) return moveTo(state, column, state.row);
  if (state.mode !== "horizontal") {
    moveTo(state, step > 0 ? area.left : area.right, state.row);
    return moveDown(state, area, step);
  }
  if (!rules.movesSlide) return;
  slide(state, area, step);
  state.isFull = false;
}

export function write(state: State, rules: CursorRules, code: number): void {
  const window = state.mode === "horizontal" ? windowAtCursor(state) : undefined;
  if (window && state.isFull) slide(state, window, 1);
  state.cells[state.row * SIZE.columns + state.column] = cellOf(state, code);
  if (state.column === window?.right) state.isFull = true;
  else moveRight(state, rules, 1);
}
