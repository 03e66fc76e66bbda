#!/bin/sh
# A big clock. Options go to vfd, as in: clock.sh -m cu16029
while :; do
  echo "big 1 $(date +%T)"
  sleep 1
done | vfd run "$@"
