#!/bin/sh
# A spectrum analyser for what is playing. It needs cava. Options go to vfd, as in: spectrum.sh -m cu20045
export VFD_MODEL="${VFD_MODEL:-gu140x32}"
cava -p "${CAVA_CONFIG:-$(dirname "$0")/cava.conf}" < /dev/null | sed -u 's/^/spectrum 1-8 /' | vfd run "$@"
