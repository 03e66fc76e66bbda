#!/bin/sh
# The load, the disk and the time. Options go to vfd, as in: dashboard.sh -m gu128x64
export VFD_MODEL="${VFD_MODEL:-cu16029}"
model=$VFD_MODEL previous=
for word; do
  case $previous/$word in -m/* | --model/* | */-m?* | */--model=*) model=$word ;; esac
  previous=$word
done
cores=$(getconf _NPROCESSORS_ONLN)

# Each layout names the same four places: time, load, used and disk.
case $(echo "$model" | tr '[:upper:]' '[:lower:]') in
*gu128x64*) layout='
  area time 0 0 128 21
  area cpu 0 25 20 27
  row cpu CPU
  box 22 25 106 27
  area load 24 27 102 23
  area hdd 0 56 20 7
  row hdd HDD
  box 22 55 78 9
  area disk 24 57 74 5
  area used 102 56 26 7' ;;
*gu140x32*) layout='
  area time 0 0 58 21
  box 62 0 78 21
  area load 64 2 74 17
  row 4 HDD
  field used 4 5 4
  box 62 24 78 8
  area disk 64 26 74 4' ;;
*) layout='
  row 1 "      CPU"
  field time 1 1 5
  field load 1 11 99
  row 2 HDD
  field used 2 5 4
  field disk 2 10 99' ;;
esac

{
  printf '%s\n' "$layout" "scale load 0 $cores" "clock time center"
  while :; do
    echo "plot load $(LC_ALL=C uptime | sed 's/.*averages*: *\([0-9.]*\).*/\1/')"
    df -P / | awk 'NR == 2 { print "bar disk " $5; print "right used " $5 }'
    sleep 1
  done
} | vfd run "$@"
