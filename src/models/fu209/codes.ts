// The character table, datasheet section 11.

export const SPACE = 0x20;
export const ALL_SEGMENTS = "█";

const ALL_SEGMENTS_CODE = 0x7f;

/** From 80 up, each run of 32 codes repeats a run of ASCII with a mark attached. */
const MARKED = [
  { first: 0x80, ascii: 0x20, mark: "," },
  { first: 0xa0, ascii: 0x20, mark: "." },
  { first: 0xc0, ascii: 0x40, mark: "." },
  { first: 0xe0, ascii: 0x40, mark: "," },
];

function spellCode(code: number): string {
  if (code === ALL_SEGMENTS_CODE) return ALL_SEGMENTS;
  const run = MARKED.findLast(({ first }) => code >= first);
  return run ? String.fromCharCode(code - run.first + run.ascii) + run.mark : String.fromCharCode(code).toUpperCase();
}

const TEXTS = Array.from({ length: 0x100 }, (_, code) => spellCode(code));

/** The character of a code, followed by its point or comma. */
export function textOf(code: number): string {
  return TEXTS[code];
}

const CODES = new Map<string, number>();
for (let code = 0xff; code >= SPACE; code--) CODES.set(textOf(code), code);

export function codeOf(text: string): number | undefined {
  return CODES.get(text);
}
