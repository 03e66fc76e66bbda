// What the environment says about the terminal.
import type { ColorDepth } from "../../render/blocks/palette.ts";
import type { Look } from "../../render/blocks/panel.ts";
import type { Style } from "../../render/styles.ts";
import type { Theme } from "../../render/themes.ts";
import { variable as ownVariable, type Variables } from "../environment.ts";

export const COLOR_CHOICES = ["auto", "always", "never", "truecolor", "256", "16", "none"] as const;
export type ColorChoice = typeof COLOR_CHOICES[number];

export interface LookChoices {
  readonly style: Style;
  readonly theme: Theme;
  readonly color: ColorChoice;
}

const FORCED: Record<string, ColorDepth> = { 0: "none", false: "none", 1: "16", 2: "256", 3: "truecolor" };

export function isDumbTerminal(variable: Variables = ownVariable): boolean {
  return variable("TERM") === "dumb";
}

function supportedDepth(variable: Variables): ColorDepth {
  const term = variable("TERM") ?? "";
  // These two cannot show what the variables of the terminal round them may claim.
  const isScreen = variable("STY") || (term.startsWith("screen") && !variable("TMUX"));
  if (isScreen || term === "linux") return term.includes("256") ? "256" : "16";
  if (
    variable("WT_SESSION") ||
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

/** How to draw. A style that was asked for by name is used whatever the terminal and locale. */
export function chooseLook(
  { style, theme, color }: LookChoices,
  isTerminal: boolean,
  variable: Variables = ownVariable,
): Look {
  const asciiOnly = lacksUtf8(variable) && (style === "auto" || style === "text");
  const needsText = style === "auto" && (asciiOnly || (isTerminal && isDumbTerminal(variable)));
  return {
    style: needsText ? "text" : style,
    theme,
    color: colorDepth(color, isTerminal, variable),
    asciiOnly,
    hasConsoleFont: isTerminal && variable("TERM") === "linux",
  };
}
