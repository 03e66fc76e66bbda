#!/bin/sh
# A big clock. Options go to vfd, as in: clock.sh -m gu140x16
export VFD_MODEL="${VFD_MODEL:-cu16029}"
while :; do
  echo "big 1 $(date +%T)"
  sleep 1
done | vfd run "$@"
