#!/bin/sh
# A clock. Options go to vfd, as in: clock.sh -m fu209
while :; do
  echo "center 1 $(date +%T)"
  sleep 1
done | vfd run "$@"
