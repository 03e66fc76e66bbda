// Moving pictures from real programs, through real pipes.
import assert from "node:assert/strict";
import { decode } from "fast-png";
import omggif from "omggif";
import {
  eventually,
  latin1,
  pause,
  ROOT,
  rowsFrom,
  run,
  scratch,
  start,
  startVfd,
  testWith,
  vfd,
} from "../../support/process.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const bash = (folder, line) => run(["bash", "-c", line], { cwd: folder.path, env: folder.env });
const WHITE = latin1("P5 2 1 255\n\xff\xff");
const FRAMES = "-vf scale=128:128/dar:flags=neighbor -f image2pipe -c:v pgm -";

function delaysOf(path) {
  const gif = new omggif.GifReader(Deno.readFileSync(path));
  return Array.from({ length: gif.numFrames() }, (_, index) => 10 * gif.frameInfo(index).delay);
}

testWith(["ffmpeg", "bash"], "ffmpeg's frames play from a pipe, a named pipe and a file", async () => {
  using folder = scratch();
  // The left half turns white for the last frames.
  const clip = "color=black:s=256x128:d=0.4,drawbox=w=128:h=128:c=white:t=fill:enable='gt(t,0.2)'";
  assert.equal((await bash(folder, `ffmpeg -v error -f lavfi -i "${clip}" -qp 0 clip.mp4`)).code, 0);
  const ffmpeg = `ffmpeg -v error -i clip.mp4 ${FRAMES}`;
  const play = "vfd run -m gu128x64 --print text -e";
  const lines = [
    `${ffmpeg} | ${play} 'video -'`,
    `${ffmpeg.replace("pgm", "ppm")} | ${play} 'video -'`,
    `mkfifo fifo; ${ffmpeg} > fifo & ${play} 'video fifo'`,
    `${ffmpeg} > clip.pgm; ${play} 'video -' --record clip.vfd < clip.pgm`,
    "vfd run clip.vfd --print text",
  ];
  for (const line of lines) {
    const { stdout, stderr } = await bash(folder, line);
    assert.deepEqual([stderr, stdout], ["", `${"█".repeat(64).padEnd(128)}\n`.repeat(32)]);
  }
  assert.match((await bash(folder, `${play} 'video clip.mp4'`)).stderr, /ffmpeg -re -i clip.mp4 .* -e 'video -'/);
});

testWith([...SHELL, "ffmpeg"], "ffmpeg, which also sets the terminal's modes, leaves them as they were", async () => {
  await using shell = await openShell();
  const ffmpeg = `ffmpeg -v error -re -f lavfi -i testsrc=d=3 ${FRAMES}`;
  await shell.type(`${ffmpeg} | { head -c 1 > first; cat first - | vfd run -m gu128x64 -e 'video -'; }`);
  await shell.see(/GU128X64/);
  assert.equal(await shell.seeRestored(), 0);
});

testWith(["cava", "ffmpeg", "bash", "setsid"], "the example spectrum shows a tone that cava hears", async () => {
  using folder = scratch();
  const input = `[input]\nmethod = fifo\nsource = ${folder.file("sound")}\n`;
  const CAVA_CONFIG = folder.file("cava.conf", Deno.readTextFileSync(`${ROOT}/examples/cava.conf`) + input);
  const tone = "ffmpeg -v quiet -nostdin -y -re -f lavfi -i sine=1000 -ac 2 -f s16le sound";
  const line = `mkfifo sound; ${tone} & ${ROOT}/examples/spectrum.sh -m cu20045 --record spectrum.vfd`;
  const env = { ...folder.env, CAVA_CONFIG, XDG_CONFIG_HOME: folder.path };
  await using pipeline = start(["setsid", "bash", "-c", line], { cwd: folder.path, env });
  try {
    await eventually(async () => {
      const rows = await rowsFrom(["run", folder.file("spectrum.vfd")]);
      assert.match(rows[1], /^ {8,13}\S{1,2}$/);
      assert.match(rows[3], /█/);
    });
  } finally {
    Deno.kill(-pipeline.pid, "SIGTERM");
    assert.doesNotMatch((await pipeline.finish()).stderr, /^vfd:/m);
  }
});

Deno.test("a video that is cut short still prints its last whole frame, and fails", async () => {
  const stdin = Uint8Array.of(...WHITE, ...WHITE.subarray(0, -1));
  const { code, stdout, stderr } = await vfd(["run", "-m", "gu128x64", "-e", "video -", "--print", "text"], { stdin });
  assert.deepEqual([code, stdout.split("\n")[0]], [1, "█".repeat(128)]);
  assert.match(stderr, /cannot play standard input: its last frame, number 2, is cut short/);
});

Deno.test("a script on standard input cannot play that too", async () => {
  for (const name of ["-", "/dev/stdin"]) {
    const { code, stderr } = await vfd(["run", "-m", "gu128x64"], { stdin: `video ${name}\n` });
    assert.deepEqual([code, /the script itself comes from there/.test(stderr)], [2, true]);
  }
});

testWith(["mkfifo"], "a sent script plays a file, and neither a pipe nor the display's input", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _owner = await here.share("--share", "-m", "gu140x16");
  await run(["mkfifo", folder.file("fifo")]);
  for (const name of ["-", "/dev/stdin", folder.file("fifo")]) {
    for (const [args, stdin] of [[["-e", `video ${name}`]], [["--script"], `video ${name}\n`]]) {
      const { code, stderr } = await here.vfd(["send", ...args], stdin);
      assert.deepEqual([code, /a sent script can play only a file/.test(stderr)], [2, true]);
    }
  }
  assert.equal((await here.vfd(["send", "--page", "clip", "-e", `video ${folder.file("v.pgm", WHITE)}`])).code, 0);
  await eventually(async () => assert.equal((await here.rows())[0].trim(), "█".repeat(32)));
});

testWith(["mkfifo"], "a GIF keeps a pipe's own pace, however quick", async () => {
  using folder = scratch();
  await run(["mkfifo", folder.file("fifo")]);
  for (const script of ["-", folder.file("fifo")]) {
    const recording = folder.file("a.vfd", "");
    const outputs = ["--save", folder.file("a.gif"), "--width", "100", "--record", recording];
    await using saving = startVfd(["run", "-m", "cu16029", script, ...outputs]);
    const fifo = script === "-" ? undefined : await Deno.open(script, { write: true });
    const write = (text) => fifo?.write(latin1(text)) ?? saving.write(text);
    // Each line waits for the one before to be drawn, so that no machine is too slow for this.
    for (let count = 0; count < 20; count++) {
      const before = Deno.statSync(recording).size;
      await write(`row 1 ${count}\n`);
      while (Deno.statSync(recording).size === before) await pause(2);
      await pause(25);
    }
    fifo?.close();
    assert.equal((await saving.finish()).code, 0);
    assert.ok(delaysOf(folder.file("a.gif")).length >= 17);
  }
});

testWith(["bash"], "a long script that comes all at once saves the same GIF each time", async () => {
  using folder = scratch();
  const lines = Array.from({ length: 30_000 }, (_, count) => count % 5000 ? `row 1 line ${count}` : "sleep 100ms");
  folder.file("a.vfd", lines.join("\n"));
  await bash(folder, "vfd run a.vfd --save file.gif --width 100; cat a.vfd | vfd run --save pipe.gif --width 100");
  assert.deepEqual(Deno.readFileSync(folder.file("pipe.gif")), Deno.readFileSync(folder.file("file.gif")));
});

Deno.test("--width sets the width of a PNG or a GIF, and is refused for anything else", async () => {
  using folder = scratch();
  const save = (...args) => vfd(["run", "-e", "row 1 x", ...args], { cwd: folder.path });
  await save("--save", "a.png", "--width", "333");
  assert.equal(decode(Deno.readFileSync(folder.file("a.png"))).width, 333);
  for (
    const args of [["--width", "480"], ["--width", "480", "--save", "a.cast"], ["--width", "9", "--save", "a.gif"]]
  ) {
    const { code, stderr } = await save(...args);
    assert.deepEqual([code, /--width/.test(stderr)], [2, true]);
  }
});

Deno.test("six seconds of spectrum at 480 pixels take under 1 MB, and end on the exact picture", async () => {
  using folder = scratch();
  for (const name of ["a.gif", "a.png"]) {
    await rowsFrom(["run", `${ROOT}/examples/tour/spectrum.vfd`, "--save", folder.file(name), "--width", "480"]);
  }
  const file = Deno.readFileSync(folder.file("a.gif"));
  const gif = new omggif.GifReader(file);
  const shown = new Uint8Array(4 * gif.width * gif.height);
  for (let index = 0; index < gif.numFrames(); index++) gif.decodeAndBlitFrameRGBA(index, shown);
  assert.deepEqual([gif.width, gif.numFrames(), file.length < 1e6], [480, 150, true]);
  assert.ok(gif.frameInfo(1).height < gif.height);
  const { data } = decode(Deno.readFileSync(folder.file("a.png")));
  assert.ok(shown.filter((_, index) => index % 4 < 3).every((value, index) => value === data[index]));
});

testWith(
  ["ffmpeg", "bash"],
  "the documented ffmpeg line keeps the shape of a clip whose pixels are not square",
  async () => {
    using folder = scratch();
    const [line] = /^ffmpeg .* -(?= \|)/m.exec(Deno.readTextFileSync(`${ROOT}/docs/motion.md`));
    const making = "ffmpeg -v error -f lavfi -i testsrc=s=720x576:d=0.1 -vf setdar=16/9 clip.mp4";
    assert.match((await bash(folder, `${making}; ${line}`)).stdout, /^P5\n128 72\n/);
  },
);
