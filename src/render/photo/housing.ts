// All of a photograph that does not glow: the bezel, its lettering and screws, and the glass with its wires.
import { dotsOfCharacter } from "../../fonts/charset.ts";
import { isLit } from "../../fonts/dots.ts";
import { noise, Plane } from "./raster.ts";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Housing {
  /** The grey of each pixel of the bezel, from 0 to 1, or -1 on the glass. */
  readonly bezel: Plane;
  /** Light that the dark glass reflects. */
  readonly ambient: Plane;
  /** The share of the phosphor's light that gets past the filament wires and the bezel's edge. */
  readonly clarity: Plane;
}

/** In millimetres. */
export const BEZEL = { side: 7, top: 4, bottom: 6 };
const CORNER = 1.4;
const SHADOW = 2.2;
const FILAMENT_PITCH = 3.6;
const SCREW_RADIUS = 1.35;

function clamp(value: number): number {
  return Math.min(1, Math.max(0, value));
}

/** Negative inside. */
function distanceToBox(x: number, y: number, box: Box, radius: number): number {
  const dx = Math.abs(x - box.left - box.width / 2) - box.width / 2 + radius;
  const dy = Math.abs(y - box.top - box.height / 2) - box.height / 2 + radius;
  return (dx > 0 && dy > 0 ? Math.sqrt(dx * dx + dy * dy) : Math.max(dx, dy)) - radius;
}

function paintScrew(bezel: Plane, centreX: number, centreY: number, radius: number): void {
  const turn = noise(Math.round(centreX), Math.round(centreY)) * Math.PI;
  for (let y = Math.floor(centreY - 2 * radius); y < centreY + 2 * radius; y++) {
    for (let x = Math.floor(centreX - 2 * radius); x < centreX + 2 * radius; x++) {
      const dx = (x - centreX) / radius;
      const dy = (y - centreY) / radius;
      const distance = Math.hypot(dx, dy);
      const along = Math.abs(dx * Math.cos(turn) + dy * Math.sin(turn));
      const across = Math.abs(dy * Math.cos(turn) - dx * Math.sin(turn));
      const slot = clamp((0.13 - Math.min(along, across)) * radius + 0.5) *
        clamp((0.62 - Math.max(along, across)) * radius + 0.5);
      const head = (0.3 - 0.17 * dy - 0.05 * dx - 0.08 * distance ** 4) * (1 - 0.85 * slot);
      const index = y * bezel.width + x;
      const recess = bezel.values[index] * (0.25 + 0.75 * clamp((distance - 1.05) * 5));
      bezel.values[index] = recess + (head - recess) * clamp((1 - distance) * radius + 0.5);
    }
  }
}

/** In the module's own dot font, as a dot-peen marker would stamp it. */
function paintLettering(bezel: Plane, text: string, right: number, top: number, pitch: number): void {
  const left = right - text.length * 6 * pitch;
  const SAMPLES = 4;
  for (let y = Math.floor(top); y < top + 7 * pitch; y++) {
    for (let x = Math.floor(left); x < right; x++) {
      let cover = 0;
      for (let sample = 0; sample < SAMPLES ** 2; sample++) {
        const column = Math.floor((x + sample % SAMPLES / SAMPLES - left) / pitch);
        const row = Math.floor((y + Math.floor(sample / SAMPLES) / SAMPLES - top) / pitch);
        const dots = dotsOfCharacter(text[Math.floor(column / 6)] ?? " ")!;
        if (column % 6 < 5 && row >= 0 && row < 7 && isLit(dots, column % 6, row)) cover++;
      }
      const index = y * bezel.width + x;
      bezel.values[index] += (0.6 - bezel.values[index]) * cover / SAMPLES ** 2;
    }
  }
}

/** `scale` is pixels a millimetre. */
export function buildHousing(width: number, height: number, window: Box, scale: number, label: string): Housing {
  const bezel = new Plane(width, height);
  const ambient = new Plane(width, height);
  const clarity = new Plane(width, height);
  const whole = { left: 0, top: 0, width, height };
  for (let y = 0, index = 0; y < height; y++) {
    const wire = Math.abs((y - window.top) / scale % FILAMENT_PITCH - FILAMENT_PITCH / 2) * scale;
    const onWire = clamp(1.1 - wire);
    for (let x = 0; x < width; x++, index++) {
      const outside = distanceToBox(x + 0.5, y + 0.5, window, CORNER * scale) / scale;
      if (outside < 0) {
        // A window's reflection lies across the glass, and the bezel shades its edge.
        const across = (x - window.left + 0.9 * (y - window.top)) / window.width;
        const sheen = 0.0035 * clamp((0.34 - across) * 40) * clamp(across * 2 + 0.3) +
          0.002 * (1 - (y - window.top) / window.height);
        const shade = outside < -SHADOW ? 1 : (-outside / SHADOW) ** 0.8;
        bezel.values[index] = -1;
        ambient.values[index] = (0.0022 + sheen + 0.003 * onWire) * shade;
        clarity.values[index] = (1 - 0.3 * onWire) * clamp(-outside * scale);
        continue;
      }
      // Brushed metal, lit from above, with a chamfer around the window and along its own edge.
      const brushing = 0.012 *
        (noise(y, x >> 7) * (1 - (x & 127) / 128) + noise(y, (x >> 7) + 1) * (x & 127) / 128 - 0.5);
      const face = 0.15 - 0.06 * y / height - 0.03 * Math.abs(x / width - 0.4) + brushing;
      const downward = distanceToBox(x + 0.5, y + 1.5, window, CORNER * scale) - outside * scale;
      const chamfer = (0.1 + 0.1 * downward) * clamp(outside * scale);
      const rim = clamp(1 + distanceToBox(x + 0.5, y + 0.5, whole, 0) / (0.35 * scale)) *
        (0.1 - 0.14 * y / height);
      bezel.values[index] = clamp(chamfer + (face + rim - chamfer) * clamp((outside - 0.7) * scale));
    }
  }
  for (const x of [BEZEL.side / 2 * scale, width - BEZEL.side / 2 * scale]) {
    for (const y of [BEZEL.side / 2 * scale, height - BEZEL.side / 2 * scale]) {
      paintScrew(bezel, x, y, SCREW_RADIUS * scale);
    }
  }
  paintLettering(
    bezel,
    label,
    window.left + window.width - scale,
    window.top + window.height + 2.3 * scale,
    0.26 * scale,
  );
  return { bezel, ambient, clarity };
}
