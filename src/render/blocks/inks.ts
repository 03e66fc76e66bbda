// What a terminal cell can be coloured with. A palette says what each ink looks like.

/** The shades of all that is not lit, from bare glass to the brightest glow. */
export const SHADES = 28;
/** Unlit phosphor is this many shades lighter than the glass round it. */
export const UNLIT_SHADE = 3;

/** Indexes into a palette. `glass` is the first of the shades. */
export const INK = {
  terminal: 0,
  lit: 1,
  bezel: 2,
  engraving: 3,
  screw: 4,
  faint: 5,
  warning: 6,
  error: 7,
  accent: 8,
  /** The overexposed middle of a lit dot. */
  core: 9,
  glass: 10,
  unlit: 10 + UNLIT_SHADE,
} as const;
