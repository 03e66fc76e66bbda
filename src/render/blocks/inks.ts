// What a terminal cell can be coloured with. A palette says what each ink looks like.

/** Steps of glow, from none to the most. */
export const HALO_STEPS = 8;

/** Indexes into a palette. `glass` and `unlit` each begin a run of `HALO_STEPS` shades. */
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
  unlit: 10 + HALO_STEPS,
} as const;
