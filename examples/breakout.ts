// Breakout on the 128x64, drawn through the library. Run it with: deno run examples/breakout.ts
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { Player, toArt } from "vfd";

const FRAME_MS = 40;
const BAT = { y: 61, width: 24, step: 6 };
const BRICK = { width: 16, height: 5, top: 12 };
const STEPS: Record<string, number> = { "\x1b[D": -1, a: -1, "\x1b[C": 1, d: 1 };

function newGame() {
  const bricks = Array.from({ length: 24 }, (_, index) => ({
    x: index % 8 * BRICK.width,
    y: BRICK.top + Math.floor(index / 8) * BRICK.height,
  }));
  return { bricks, bat: 52, ball: { x: 63, y: 58, dx: 0.75, dy: -1 }, score: 0 };
}

let game = newGame();
const isOver = () => game.ball.y > 63 || game.bricks.length === 0;

function move(): void {
  const { ball, bricks, bat } = game;
  ball.x += ball.dx;
  ball.y += ball.dy;
  if (ball.x <= 0 || ball.x >= 126) ball.dx = Math.sign(63 - ball.x) * Math.abs(ball.dx);
  if (ball.y <= 9) ball.dy = 1;
  const alongBat = (ball.x + 1 - bat) / BAT.width;
  if (ball.y === BAT.y - 2 && alongBat >= 0 && alongBat <= 1) {
    ball.dx = 3 * (alongBat - 0.5);
    ball.dy = -1;
  }
  const hit = bricks.findIndex(({ x, y }) =>
    ball.x + 1 >= x && ball.x < x + BRICK.width && ball.y + 1 >= y && ball.y < y + BRICK.height
  );
  if (hit < 0) return;
  bricks.splice(hit, 1);
  ball.dy = -ball.dy;
  game.score += 10;
}

/** The whole picture, as a script. The driver sends only what differs from the last. */
function frame(): string {
  const { ball, bricks, bat, score } = game;
  return [
    "frame",
    "clear",
    `row 1 SCORE ${score}`,
    "line 0 8 127 8",
    ...bricks.map(({ x, y }) => `fill ${x} ${y} ${BRICK.width - 1} ${BRICK.height - 1}`),
    `fill ${bat} ${BAT.y} ${BAT.width} 2`,
    isOver() ? `center 6 ${bricks.length > 0 ? "GAME OVER" : "YOU WIN"}` : `fill ${Math.round(ball.x)} ${ball.y} 2 2`,
    "end",
  ].join("\n");
}

let isPlaying = true;
process.stdin.setRawMode?.(true);
process.stdin.on("data", (bytes) => {
  // Keys that come together arrive as one text.
  for (const key of String(bytes).match(/\p{Cc}\[.|./gsu) ?? []) {
    if (key === "q" || key === "\x03") isPlaying = false;
    if (key === " " && isOver()) game = newGame();
    game.bat = Math.max(0, Math.min(128 - BAT.width, game.bat + BAT.step * (STEPS[key] ?? 0)));
  }
});

const player = new Player("gu128x64");
process.stdout.write("\x1b[?1049h\x1b[?25l");
for (; isPlaying; await sleep(FRAME_MS)) {
  if (!isOver()) move();
  if ((await player.run(frame())).length === 0) continue;
  const art = toArt(player.glass(), { columns: process.stdout.columns, rows: (process.stdout.rows || 99) - 1 });
  process.stdout.write(`\x1b[H${art.replaceAll("\n", "\r\n")}\r\nLeft, Right: move  Space: again  q: quit`);
}
process.stdout.write("\x1b[?25h\x1b[?1049l");
process.stdin.setRawMode?.(false);
process.exit();
