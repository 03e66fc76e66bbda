// The picture file of --save.
import type { Clock } from "../../clock.ts";
import { UsageError } from "../../errors.ts";
import { checkSavable, saveFile } from "../../host/files/writing.ts";
import { chooseLook, type LookChoices, withChalk } from "../../host/terminal/look.ts";
import { withProgress } from "../../host/terminal/progress.ts";
import type { Glass } from "../../models/glass.ts";
import { Animation } from "../../render/animation.ts";

export class Saver {
  readonly kind: "png" | "gif" | "cast";
  /** Left out for a still picture. */
  readonly animation?: Animation;

  /** Finds out before a long run that its result could not be saved. */
  constructor(private readonly path: string, clock: Clock, warn: (message: string) => void) {
    const kind = /\.(png|gif|cast)$/i.exec(path)?.[1].toLowerCase();
    if (!kind) {
      throw new UsageError(`cannot tell what kind of picture ${path} is`, "End its name in .png, .gif or .cast.");
    }
    checkSavable(path);
    this.kind = kind as Saver["kind"];
    if (kind !== "png") this.animation = new Animation(clock, warn);
  }

  async save(glass: Glass, { style, theme, color }: LookChoices): Promise<void> {
    const { encodeCast, encodeGif, encodePng } = await import("../../render/saved_files.ts");
    // A picture is for another screen, so this terminal's limits do not apply to it.
    const look = await withChalk(
      chooseLook({ style, theme, color: color === "auto" ? "truecolor" : color }, true, () => undefined),
    );
    this.animation?.add(() => glass);
    const timed = this.animation?.timedGlasses() ?? [];
    const parts = await {
      png: () => encodePng(glass, look),
      gif: () => encodeGif(timed, look),
      cast: () => encodeCast(timed, look),
    }[this.kind]();
    await saveFile(this.path, withProgress(parts, { task: `saving ${this.path}`, total: timed.length }));
  }
}
