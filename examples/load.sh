#!/bin/sh
# The load average, and its recent history as a sparkline. Options go to vfd.
history=
while :; do
  load=$(LC_ALL=C uptime | sed 's/.*averages*: *\([0-9.]*\).*/\1/')
  history=$(echo "$history $load" | tr ' ' '\n' | tail -n 40 | tr '\n' ' ')
  echo "row 1 load $load"
  echo "spark 2 $history"
  sleep 2
done | vfd run "$@"
