// Spectra and video, live and on a port.
import { toDots } from "../../mod.ts";
import { bytesOf, pause, quote, ROOT } from "../support/process.ts";
import { plugInModule } from "../support/pty.ts";
import { cpuSeconds, fixed, live, median, shell, terminal } from "./measure.ts";

const SPECTRA = Deno.readTextFileSync(`${ROOT}/examples/tour/spectrum.vfd`).match(/spectrum 1-4 .*\n/g);

/** Calls `write` with each frame's number, at a steady rate. */
async function atRate(perSecond, frames, write) {
  const began = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    await pause(Math.max(0, began + 1000 * frame / perSecond - performance.now()));
    await write(frame);
  }
}

const peakMegabytes = (pid) => /VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync(`/proc/${pid}/status`))[1] / 1024;

/** Rings that move outwards, so that every part of the glass changes. */
const RINGS = Array.from({ length: 60 }, (_, frame) => {
  const tone = (_, at) => 127 + 127 * Math.sin(Math.hypot(at % 128 - 64, (at >> 7) - 32) / 4 - frame * Math.PI / 10);
  return Uint8Array.of(...bytesOf("P5 128 64 255\n"), ...Uint8Array.from({ length: 128 * 64 }, tone));
});

export const MOTION_BENCHMARKS = {
  async spectrum(folder) {
    await using _ = await terminal(folder, () => {});
    await using vfd = live(folder, "run -m gu140x32");
    const play = (frames) => atRate(30, frames, (frame) => vfd.write(SPECTRA[frame % SPECTRA.length]));
    await play(90);
    const before = cpuSeconds(vfd.pid);
    await play(300);
    return [`${fixed(10 * (cpuSeconds(vfd.pid) - before), 1)}% of a core`, "", ""];
  },

  async video(folder) {
    let drawn = 0;
    await using _ = await terminal(
      folder,
      (bytes) => drawn += new TextDecoder().decode(bytes).split("\x1b[?2026h").length - 1,
    );
    await using vfd = live(folder, "run -m gu128x64 -e 'video -'");
    const play = (frames) => atRate(60, frames, (frame) => vfd.write(RINGS[frame % RINGS.length]));
    await play(180);
    drawn = 0;
    await play(600);
    return [`${fixed(drawn / 10, 1)} frames/s, ${fixed(peakMegabytes(vfd.pid))} MB`, "", ""];
  },

  /** Each frame is one lit column further on, over a spectrum, so that the module shows which it has. */
  async "spectrum-port"(folder) {
    await using _ = await terminal(folder, () => {});
    await using module = plugInModule(folder.file("port"), "gu140x32");
    await using vfd = live(folder, `run -m gu140x32 --baud 38400 --serial ${quote(module.path)}`);
    await vfd.write("clear\n");
    await pause(3000);
    const behind = [];
    const before = module.received.length;
    await atRate(30, 138, async (frame) => {
      if (frame > 5) behind.push(frame - 1 - toDots(module.glass())[0].lastIndexOf(true));
      await vfd.write(`frame\n${SPECTRA[frame % SPECTRA.length]}erase 0 0 140 1\nfill 0 0 ${frame + 1} 1\nend\n`);
    });
    const rate = fixed((module.received.length - before) / 4.6);
    return [`${median(behind)} frames behind, ${Math.max(...behind)} at worst; ${rate} bytes/s`, "", ""];
  },

  async "spectrum-gif"(folder) {
    folder.file(
      "five.vfd",
      Array.from({ length: 150 }, (_, at) => `${SPECTRA[at % SPECTRA.length]}sleep 33ms\n`).join(""),
    );
    await shell(folder, "vfd run -m gu140x32 five.vfd --save five.gif --width 480");
    return [`${fixed(Deno.statSync(folder.file("five.gif")).size)} bytes`, "", ""];
  },
};
