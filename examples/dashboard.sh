#!/bin/sh
# The load, the disk and the time. Options go to vfd, as in: dashboard.sh -m gu128x64
cores=$(getconf _NPROCESSORS_ONLN)
{
  printf '%s\n' 'row 1 "      CPU"' 'field time 1 1 5' 'field load 1 11 99' "scale load 0 $cores"
  printf '%s\n' 'row 2 HDD' 'field used 2 5 4' 'field disk 2 10 99'
  while :; do
    echo "plot load $(LC_ALL=C uptime | sed 's/.*averages*: *\([0-9.]*\).*/\1/')"
    df -P / | awk 'NR == 2 { print "bar disk " $5; print "right used " $5 }'
    echo "right time $(date +%H:%M)"
    sleep 1
  done
} | vfd run "$@"
