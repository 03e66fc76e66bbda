#!/bin/sh
# The load, the disk and the time. Options go to vfd, as in: dashboard.sh -m gu128x64
cores=$(getconf _NPROCESSORS_ONLN)
{
  printf '%s\n' 'row 1 CPU' 'field load 1 5 6' "scale load 0 $cores" 'field time 1 12 5'
  printf '%s\n' 'row 2 HDD' 'field disk 2 5 7' 'field used 2 13 4'
  while :; do
    echo "plot load $(LC_ALL=C uptime | sed 's/.*averages*: *\([0-9.]*\).*/\1/')"
    df -P / | awk 'NR == 2 { print "bar disk " $5; print "right used " $5 }'
    echo "right time $(date +%H:%M)"
    sleep 1
  done
} | vfd run "$@"
