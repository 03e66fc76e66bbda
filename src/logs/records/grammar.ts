// What the tables that read a line are made of.
import type { Level } from "./levels.ts";

/** What is known of a header so far. */
export interface Header {
  hasTime: boolean;
  /** Set if the line starts as a table of ids does, so that no bare word in its header is a subject. */
  hasColumns?: boolean;
  /** That of the last part. */
  syslogTime?: Finding["syslogTime"];
  level?: Level;
  /** False while the level is only a priority or a letter, which a name may yet spell out or correct. */
  isLevelFinal: boolean;
  source?: string;
  subjects: string[];
  /** How many of them stood before the level. */
  beforeLevel: number;
  /** The parts that are header only if a surer one follows them. */
  waiting: FoundPart[];
}

/** What one part says. */
export interface Finding {
  /**
   * `sure` is header wherever it stands, and makes header of what is waiting. `likely` is header after a sure part, and
   * `doubtful` only before one.
   */
  readonly certainty: "sure" | "likely" | "doubtful";
  readonly isTime?: boolean;
  /** Set on a time in one of syslog's forms, which a host follows. Other programs write some of those too. */
  readonly syslogTime?: "surely" | "perhaps";
  /** Bracketed parts are no sentence, so less is needed to make header of them. */
  readonly isBracketed?: boolean;
  /**
   * Set if a known format or its own shape gives it away. Any other part that is not `sure` is kept as a subject, and so
   * is a doubtful id that no sure part follows.
   */
  readonly isId?: boolean;
  /** Set if it mixes letters and digits, as no word does. */
  readonly isMixed?: boolean;
  readonly level?: Level;
  /** Set if a name that follows may overrule the level. */
  readonly isLevelRough?: boolean;
  /** Set if it gives the level, but could be the first words of the message, and so stays. */
  readonly stays?: boolean;
  readonly source?: string;
  /** Set if what follows is another program's output, which has its own header and indentation. */
  readonly isCarrier?: boolean;
}

/** With the part's text, as it would be kept. */
export type FoundPart = Finding & { readonly text: string };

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
  readonly pattern: string | ((text: string, at: number) => number);
  /** Whether it can stand here at all. */
  when?(header: Header): boolean;
  /** Nothing if, on a closer look, it is not this part. */
  read(groups: Record<string, string>, match: PartMatch): Finding | undefined;
  /** Lines that need this part, and one that comes close and must read the same without it. */
  readonly samples: readonly [Sample, ...Sample[]];
  readonly nearMiss: string;
}
