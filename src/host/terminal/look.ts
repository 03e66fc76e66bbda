// What the environment says about the terminal.
import type { ArtStyle } from "../../render/blocks/mosaics.ts";
import type { Look } from "../../render/blocks/panel.ts";
import { COLOR_DEPTHS, type ColorDepth, type StyleChoice } from "../../render/styles.ts";
import type { Theme } from "../../render/themes.ts";
import { variable as ownVariable, type Variables } from "../environment.ts";

export const COLOR_CHOICES = ["auto", "always", "never", ...COLOR_DEPTHS] as const;
export type ColorChoice = typeof COLOR_CHOICES[number];

export interface LookChoices {
  readonly style: StyleChoice;
  readonly theme: Theme;
  readonly color: ColorChoice;
}

const FORCED: Record<string, ColorDepth> = { 0: "none", false: "none", 1: "16", 2: "256", 3: "truecolor" };

export function isDumbTerminal(variable: Variables = ownVariable): boolean {
  return variable("TERM") === "dumb";
}

/** The multiplexer that is between vfd and the terminal, whose variables it passes on although they no longer hold. */
export function multiplexer(variable: Variables = ownVariable): string | undefined {
  const term = variable("TERM") ?? "";
  if (variable("TMUX") || term.startsWith("tmux")) return "tmux";
  if (variable("STY") || term.startsWith("screen")) return "screen";
  return variable("ZELLIJ") === undefined ? undefined : "zellij";
}

/** Compares versions such as 1.10.2. A collator could, but takes a tenth of the start-up to load. */
export function since(least: string, actual = ""): boolean {
  const parts = actual.split(".").map((part) => parseInt(part) || 0);
  return (least.split(".").map((part, index) => (parts[index] ?? 0) - Number(part)).find(Boolean) ?? 0) >= 0;
}

/** The mosaics that a terminal draws itself, whatever its font. One that does not tell its version is taken to be old. */
function ownMosaics(variable: Variables): ArtStyle[] {
  const term = variable("TERM") ?? "";
  const program = variable("TERM_PROGRAM") ?? "";
  const version = variable("TERM_PROGRAM_VERSION") ?? "";
  const upTo = (hasOctants: boolean): ArtStyle[] => hasOctants ? ["sextant", "octant"] : ["sextant"];
  if (term === "xterm-ghostty") return upTo(program === "ghostty" && since("1.1.1", version));
  // These two have drawn sextants since before any distribution that is still supported.
  if (/^(xterm-kitty|foot)/.test(term)) return upTo(false);
  // The variables below are inherited by a terminal that is started from the one that set them.
  if (!/^(xterm|vte|gnome|konsole|wezterm)/.test(term) || variable("XTERM_VERSION")) return [];
  // Alacritty calls itself xterm where its own description is not installed.
  if (variable("ALACRITTY_LOG")) return [];
  if (program === "WezTerm") return since("202108", version.slice(0, 6)) ? upTo(false) : [];
  if (program && !/^(kgx|gnome|ptyxis)/i.test(program)) return [];
  if (since("6000", variable("VTE_VERSION"))) return upTo(since("7800", variable("VTE_VERSION")));
  return since("220400", variable("KONSOLE_VERSION")) ? upTo(false) : [];
}

function supportedDepth(variable: Variables): ColorDepth {
  const term = variable("TERM") ?? "";
  // These two cannot show what the variables of the terminal round them may claim.
  const isScreen = variable("STY") || (term.startsWith("screen") && !variable("TMUX"));
  if (isScreen || term === "linux") return term.includes("256") ? "256" : "16";
  if (
    variable("WT_SESSION") || variable("LC_TERMINAL") === "iTerm2" ||
    /^(truecolor|24bit)$/i.test(variable("COLORTERM") ?? "") ||
    /direct|kitty|ghostty|wezterm|alacritty|^foot/.test(term)
  ) {
    return "truecolor";
  }
  // xterm drops COLORTERM, but has had true colour since patch 331.
  if (term.startsWith("xterm") && Number(/\((\d+)\)/.exec(variable("XTERM_VERSION") ?? "")?.[1]) >= 331) {
    return "truecolor";
  }
  return term.includes("256") ? "256" : "16";
}

/** The flag wins over FORCE_COLOR, and that over NO_COLOR. */
function colorDepth(choice: ColorChoice, isTerminal: boolean, variable: Variables): ColorDepth {
  if (choice === "never") return "none";
  if (choice === "always") return supportedDepth(variable);
  if (choice !== "auto") return choice;
  const forced = variable("FORCE_COLOR");
  if (forced) return Object.hasOwn(FORCED, forced) ? FORCED[forced] : supportedDepth(variable);
  return !isTerminal || variable("NO_COLOR") || isDumbTerminal(variable) ? "none" : supportedDepth(variable);
}

/** With no locale set at all, as in most containers, the terminal is far more likely to be UTF-8 than not. */
function lacksUtf8(variable: Variables): boolean {
  const locale = variable("LC_ALL") || variable("LC_CTYPE") || variable("LANG");
  return Boolean(locale) && !/utf-?8/i.test(locale!);
}

/** How to draw. A style that was asked for by name is used whatever the terminal and locale. For `photo` it is the look to fall back on. */
export function chooseLook(
  { style: choice, theme, color }: LookChoices,
  isTerminal: boolean,
  variable: Variables = ownVariable,
): Look {
  const style = choice === "photo" ? "auto" : choice;
  const asciiOnly = lacksUtf8(variable) && (style === "auto" || style === "text");
  const needsText = style === "auto" && (asciiOnly || (isTerminal && isDumbTerminal(variable)));
  return {
    style: needsText ? "text" : style,
    theme,
    color: colorDepth(color, isTerminal, variable),
    asciiOnly,
    ownMosaics: isTerminal && !multiplexer(variable) ? ownMosaics(variable) : [],
    hasConsoleFont: isTerminal && variable("TERM") === "linux",
  };
}

export async function withChalk(look: Look): Promise<Look> {
  return look.color === "none" ? look : { ...look, codes: (await import("./chalk_codes.ts")).chalkCodes };
}
