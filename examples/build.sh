#!/usr/bin/env bash
# Watches a build, keeps its output in build.log, and ends with its verdict and its exit status.
# Usage: build.sh make -j4
set -o pipefail
{
  "$@"
  status=$?
  if [ $status -eq 0 ]; then echo "Build passed"; else echo "ERROR: build failed"; fi
  exit $status
} 2>&1 | vfd --tee > build.log
