/** How the glass is drawn in a terminal. */
export type Style = "auto" | "half" | "quadrant" | "sextant" | "octant" | "braille" | "text";

export const STYLES: readonly Style[] = ["auto", "half", "quadrant", "sextant", "octant", "braille", "text"];
