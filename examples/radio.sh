#!/bin/sh
# A now-playing display, with made-up music. Options go to vfd.
{
  cat <<'LAYOUT'
area title 0 0 128 8
area bars 0 20 128 32
area progress 28 58 69 3
field played 8 1 4
field length 8 18 4
speed 120ms
ticker title Night Drive to the Coast (Live)
row 2 ♪ The Phosphors
box 26 56 73 7
row length 3:20
LAYOUT
  LC_ALL=C awk 'BEGIN {
    for (frame = 0; frame < 26; frame++) {
      printf "spectrum bars"
      for (bar = 0; bar < 16; bar++) printf " %d", 58 - 2 * bar + 24 * sin(bar * bar + frame * (0.35 + bar % 3 / 8)) + 14 * sin(frame / 1.2)
      seconds = 70 + 3 * frame
      printf "\nbar progress %d\nrow played %d:%02d\nsleep 120ms\n", seconds / 2, seconds / 60, seconds % 60
    }
  }'
} | vfd run -m gu128x64 "$@"
