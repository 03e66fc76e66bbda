/** How the glass is drawn in a terminal. */
export type Style = "auto" | "half" | "quadrant" | "sextant" | "octant" | "braille" | "text";

export const STYLES: readonly Style[] = ["auto", "half", "quadrant", "sextant", "octant", "braille", "text"];

/** What `--style` takes. A photograph needs a terminal, so the library has no such style. */
export type StyleChoice = Style | "photo";

export const STYLE_CHOICES: readonly StyleChoice[] = ["auto", "photo", ...STYLES.slice(1)];

export const TOO_SMALL = "the window is too small to keep the dots apart";

/** How many colours to use. */
export type ColorDepth = "truecolor" | "256" | "16" | "none";

export const COLOR_DEPTHS: readonly ColorDepth[] = ["truecolor", "256", "16", "none"];
