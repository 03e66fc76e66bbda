// The figures for --style photo: the 40x2 at 800 pixels, in cells of 10x20.
import { encode } from "fast-png";
import { findModel } from "../../src/models/registry.ts";
import { Painter } from "../../src/render/ansi.ts";
import { Camera } from "../../src/render/photo/camera.ts";
import { photoMaker } from "../../src/render/photo/photo_panel.ts";
import { FINE_TONES } from "../../src/render/photo/tones.ts";
import { ANSWERS, fakeTerminal } from "../support/fake_terminal.ts";
import { compared, fixed, glassWith, median, need, race, shell } from "./measure.ts";

const LOOK = { style: "auto", theme: "green", color: "truecolor" };
const LONG_LINE = "kernel: usb 1-1.2: new full-speed USB device number 4 using xhci_hcd, and a hub behind it";
const glassAt = (step, digit = 7) =>
  glassWith("cu40026", [LONG_LINE.slice(step, step + 40), `12:45:0${digit} WARN disk /dev/sda1 at 93% full`]);

async function newScreen(protocol) {
  const make = await photoMaker({ protocol, cell: { width: 10, height: 20 } });
  const [panel, painter] = [make(findModel("cu40026"), LOOK, { columns: 80, rows: 21 }), new Painter()];
  return { show: (glass) => painter.paint(panel.draw(glass, 0)).length };
}

/** The bytes of each change, but for the whole pictures that sixel sends in between. */
async function changes(protocol, glasses) {
  const sizes = [];
  for (const [index, glass] of glasses.slice(1).entries()) {
    const { show } = await newScreen(protocol);
    show(glasses[index]);
    sizes.push(show(glass));
  }
  return [`${fixed(median(sizes))} bytes, at worst ${fixed(Math.max(...sizes))}`, "", ""];
}

const forProtocol = (protocol, chafaFormat) => ({
  async [`${protocol}-whole`](folder) {
    need("chafa");
    const { show } = await newScreen(protocol);
    const [camera, palette] = [new Camera(findModel("cu40026"), 800), FINE_TONES.palette("green")];
    const { width, height } = camera;
    const data = Uint8Array.from([...camera.photograph(glassAt(0), 0)].flatMap((index) => palette[index]));
    folder.file("photo.png", encode({ width, height, data, channels: 3 }));
    // Without a terminal to ask, chafa takes cells to be 8x8.
    const { bytes } = await shell(
      folder,
      `chafa -f ${chafaFormat} --stretch --size 100x${Math.round(height / 8)} photo.png`,
    );
    return compared(show(glassAt(0)), bytes.length, "bytes");
  },

  [`${protocol}-character`]: () => changes(protocol, [..."01234567890"].map((digit) => glassAt(0, digit))),
  [`${protocol}-marquee`]: () => changes(protocol, Array.from({ length: 21 }, (_, step) => glassAt(step))),

  async [`${protocol}-time`]() {
    const glasses = [glassAt(0, 1), glassAt(0, 8)];
    const { show } = await newScreen(protocol);
    const times = await race(
      101,
      () => show(glasses.reverse()[0]),
      async () => (await newScreen(protocol)).show(glasses[0]),
    );
    return compared(...times, "ms", 2);
  },

  async [`${protocol}-start`](folder) {
    const run = (style) => async () => {
      await using terminal = fakeTerminal(folder, `echo hi | vfd --style ${style}`, ANSWERS[protocol]);
      await terminal.exited;
    };
    return compared(...await race(21, run("photo"), run("auto")), "ms");
  },
});

export const PHOTO_BENCHMARKS = {
  ...forProtocol("sixel", "sixels"),
  ...forProtocol("kitty", "kitty"),
};
