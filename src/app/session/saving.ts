// The picture files of --save.
import type { Clock } from "../../clock.ts";
import { UsageError } from "../../errors.ts";
import { checkSavable, saveFile } from "../../host/files/file_writing.ts";
import { chooseLook, type LookChoices, withChalk } from "../../host/terminal/look.ts";
import { withProgress } from "../../host/terminal/progress.ts";
import { PICTURE_WIDTHS } from "../../limits.ts";
import type { Glass } from "../../models/glass.ts";
import { Animation } from "../../render/animation.ts";
import { toPng } from "../../render/png.ts";

type Kind = "png" | "gif" | "cast";

const kindOf = (path: string) => /\.(png|gif|cast)$/i.exec(path)?.[1].toLowerCase() as Kind | undefined;

function checkWidth(width: number, paths: readonly string[]): void {
  const { least, most } = PICTURE_WIDTHS;
  if (!paths.map(kindOf).some((kind) => kind === "png" || kind === "gif")) {
    throw new UsageError("--width is for a saved PNG or GIF", "Add --save with a name that ends in .png or .gif.");
  }
  if (width < least || width > most) throw new UsageError(`--width must be from ${least} to ${most} pixels`);
}

export class Saver {
  /** Left out if there are only still pictures. */
  readonly animation?: Animation;
  readonly #paths: readonly string[];
  readonly #width?: number;

  /** Finds out before a long run that its results could not be saved. */
  constructor(
    { save = [], width }: { save?: readonly string[]; width?: number },
    clock: Clock,
    warn: (text: string) => void,
  ) {
    if (width !== undefined) checkWidth(width, save);
    for (const path of save) {
      if (!kindOf(path)) {
        throw new UsageError(`cannot tell what kind of picture ${path} is`, "End its name in .png, .gif or .cast.");
      }
      checkSavable(path);
    }
    this.#paths = save;
    this.#width = width;
    if (save.every((path) => kindOf(path) === "png")) return;
    this.animation = new Animation(clock, (limit) => warn(`the picture is cut at its limit of ${limit}`));
  }

  get hasCast(): boolean {
    return this.#paths.some((path) => kindOf(path) === "cast");
  }

  async save(glass: Glass, { style, theme, color }: LookChoices): Promise<void> {
    // A picture is for another screen, so this terminal's limits do not apply to it.
    const look = await withChalk(
      chooseLook({ style, theme, color: color === "auto" ? "truecolor" : color }, true, () => undefined),
    );
    this.animation?.add(() => glass);
    const timed = this.animation?.timedGlasses() ?? [];
    const options = { theme, width: this.#width };
    const encoders = {
      png: () => toPng(glass, options).then((bytes) => [bytes]),
      gif: async () => (await import("../../render/gif.ts")).encodeGif(timed, options),
      cast: async () => (await import("../../render/cast.ts")).encodeCast(timed, look),
    };
    const failures: unknown[] = [];
    for (const path of new Set(this.#paths)) {
      const parts = await encoders[kindOf(path)!]();
      const progress = withProgress(parts, { task: `saving ${path}`, total: timed.length });
      // One that cannot be written must not cost the others.
      await saveFile(path, progress).catch((error) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }
}
