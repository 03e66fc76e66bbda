// What the tables that read a line are made of.
import type { Pattern } from "../../patterns/graph.ts";
import type { Level } from "./levels.ts";

/** What is known of a header so far. */
export interface Header {
  hasTime: boolean;
  /** The form of the last part, if that was a time. */
  lastTime?: TimeForm;
  level?: Level;
  /** False while the level is only a priority or a letter, which a name may yet spell out or correct. */
  isLevelFinal: boolean;
  source?: string;
  /** The parts that are header only if a surer one follows them. */
  waiting: readonly FoundPart[];
}

/** A host follows a time in syslog's form, but other programs write some of those too. */
export type TimeForm = "syslog" | "like syslog" | "other";

/** What one part says. */
export interface Finding {
  /**
   * - `sure` is header wherever it stands, and makes header of what is waiting.
   * - `carrier` is sure, and what follows it is another program's output, with its own header and indentation.
   * - `likely` is header after a sure part, and `ambiguous` only before one.
   * - `message` gives the level, but could be the message's first word, and so stays.
   */
  readonly kind: "sure" | "carrier" | "likely" | "ambiguous" | "message";
  readonly time?: TimeForm;
  readonly level?: Level;
  /** Set if a name that follows may overrule the level. */
  readonly isLevelRough?: boolean;
  readonly source?: string;
  /** A part that is not sure is kept as a subject, unless a known format or its own shape shows it to be an id. */
  readonly isId?: boolean;
}

/** With the part's text, as it would be kept, and where it ends in the line. */
export type FoundPart = Finding & { readonly text: string; readonly end: number };

/** Such parts are no sentence, so less is needed to make header of them. */
export const isBracketed = ({ text }: FoundPart) => text[0] === "[";

/** Letters and digits mix in ids, and in no word. */
export const isMixed = (part: FoundPart) => !isBracketed(part) && /\d[-.:]?[A-Za-z]|[A-Za-z]-?\d/.test(part.text);

/** A line, its level, and its row where there is room for all. */
export type Sample = readonly [line: string, level: Level | "none", row: string];

/** Where a part was found. */
export interface PartMatch {
  readonly header: Header;
  /** The part's own text, and what follows it. */
  readonly text: string;
  readonly after: string;
}

export interface Part {
  readonly name: string;
  /** Tried where the last part ended: a regular expression's source, or what gives the end of a match or -1. */
  readonly pattern: string | ((text: string, at: number, rest: string) => number);
  /** For a function: how all that it finds starts, if its own patterns tell that. */
  readonly outline?: Pattern;
  /** Whether it can stand here at all. */
  when?(header: Header): boolean;
  /** Nothing if, on a closer look, it is not this part. */
  read(groups: Record<string, string>, match: PartMatch): Finding | undefined;
  /** Lines that need this part, and one that comes close and must read the same without it. */
  readonly samples: readonly [Sample, ...Sample[]];
  readonly nearMiss: string;
}
