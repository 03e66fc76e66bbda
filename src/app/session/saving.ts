// The picture file of --save.
import type { Clock } from "../../clock.ts";
import { UsageError } from "../../errors.ts";
import { checkSavable, saveFile } from "../../host/files/file_writing.ts";
import { chooseLook, type LookChoices, withChalk } from "../../host/terminal/look.ts";
import { withProgress } from "../../host/terminal/progress.ts";
import { PICTURE_WIDTHS } from "../../limits.ts";
import type { Glass } from "../../models/glass.ts";
import { Animation } from "../../render/animation.ts";
import { encodePng } from "../../render/png.ts";

function checkWidth(width: number, kind: string | undefined): void {
  const { least, most } = PICTURE_WIDTHS;
  if (kind !== "png" && kind !== "gif") {
    throw new UsageError("--width is for a saved PNG or GIF", "Add --save with a name that ends in .png or .gif.");
  }
  if (width < least || width > most) throw new UsageError(`--width must be from ${least} to ${most} pixels`);
}

export class Saver {
  readonly kind: "png" | "gif" | "cast";
  /** Left out for a still picture. */
  readonly animation?: Animation;
  readonly #path: string;
  readonly #width?: number;

  /** Finds out before a long run that its result could not be saved. */
  constructor(
    { save: path = "", width }: { save?: string; width?: number },
    clock: Clock,
    warn: (text: string) => void,
  ) {
    const kind = /\.(png|gif|cast)$/i.exec(path)?.[1].toLowerCase();
    if (width !== undefined) checkWidth(width, kind);
    if (!kind) {
      throw new UsageError(`cannot tell what kind of picture ${path} is`, "End its name in .png, .gif or .cast.");
    }
    checkSavable(path);
    this.#path = path;
    this.#width = width;
    this.kind = kind as Saver["kind"];
    if (kind !== "png") this.animation = new Animation(clock, warn);
  }

  async save(glass: Glass, { style, theme, color }: LookChoices): Promise<void> {
    // A picture is for another screen, so this terminal's limits do not apply to it.
    const look = await withChalk(
      chooseLook({ style, theme, color: color === "auto" ? "truecolor" : color }, true, () => undefined),
    );
    this.animation?.add(() => glass);
    const timed = this.animation?.timedGlasses() ?? [];
    const parts = await {
      png: () => encodePng(glass, look.theme, this.#width).then((bytes) => [bytes]),
      gif: async () => (await import("../../render/gif.ts")).encodeGif(timed, look, this.#width),
      cast: async () => (await import("../../render/cast.ts")).encodeCast(timed, look),
    }[this.kind]();
    await saveFile(this.#path, withProgress(parts, { task: `saving ${this.#path}`, total: timed.length }));
  }
}
