// The `video` statement.
import { rethrowBug } from "../errors.ts";
import { cannotPlay, findVideo } from "./checker.ts";
import { fitImage, ordered } from "./drawing/dither.ts";
import { drawImage } from "./drawing/shapes.ts";
import { BrokenVideo, type Location, ScriptError } from "./language/script_error.ts";
import type { Runner } from "./runner.ts";

export async function playVideo(script: Runner, file: string, location: Location): Promise<void> {
  const { readVideo } = await import("./drawing/video.ts");
  const source = findVideo(file, location, script.target);
  let hasBegun = false;
  try {
    await script.play(readVideo(source.chunks()), (editor, image) => {
      drawImage(editor, fitImage(image, editor.content.bitmap, ordered));
      hasBegun = true;
    }, !source.isPipe);
  } catch (error) {
    rethrowBug(error);
    const [problem, hint] = cannotPlay(file, error);
    throw hasBegun ? new BrokenVideo(location, problem, hint) : new ScriptError(location, problem, hint, 1);
  }
}
