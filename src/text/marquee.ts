/** How long a marquee takes over each character, unless the port is slower. */
export const MARQUEE_STEP_MS = 140;
/** How many steps it rests at each end. */
export const MARQUEE_REST_STEPS = 9;

/** The steps of one pass over text that is `overflow` cells too long. */
export function marqueeSteps(overflow: number): number {
  return overflow <= 0 ? 0 : overflow + 2 * MARQUEE_REST_STEPS;
}

/** How many cells have gone off the left edge at a step. After a pass it starts again. */
export function marqueeOffset(step: number, overflow: number): number {
  if (overflow <= 0) return 0;
  return Math.min(overflow, Math.max(0, step % marqueeSteps(overflow) - MARQUEE_REST_STEPS));
}
