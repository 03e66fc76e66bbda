#!/bin/sh
# The track, as playerctl or mpc names it, in a ticker beside a clock. Options go to vfd.
export VFD_MODEL="${VFD_MODEL:-cu20025}"
{
  printf '%s\n' 'field time 1 1 5' 'field title 1 7 99' 'speed 200ms' 'clock time'
  while :; do
    track=$(playerctl metadata -f '{{artist}} - {{title}}' 2> /dev/null || mpc current 2> /dev/null)
    echo "ticker title ♪ ${track:-Nothing is playing at the moment}" | head -n 1
    echo "bar 2 $(mpc status '%percenttime%' 2> /dev/null)"
    sleep 1
  done
} | vfd run "$@"
