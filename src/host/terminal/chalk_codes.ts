import { Chalk } from "chalk";
import type { ColourCodes } from "../../render/blocks/palette.ts";

/** The palette has chosen colours that the terminal has, so chalk must not round them again. */
const chalk = new Chalk({ level: 3 });

export const chalkCodes: ColourCodes = (colour) => {
  const styles = "rgb" in colour
    ? [chalk.rgb(...colour.rgb), chalk.bgRgb(...colour.rgb)]
    : "index" in colour
    ? [chalk.ansi256(colour.index), chalk.bgAnsi256(colour.index)]
    : [chalk[colour.name], chalk.bgBlack];
  const [foreground, background] = styles.map((style) => /\[([\d;]+)m/.exec(style("x"))![1]);
  return { foreground, background };
};
