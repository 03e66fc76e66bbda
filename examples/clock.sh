#!/bin/sh
# A big clock. Options go to vfd, as in: clock.sh -m gu140x16
export VFD_MODEL="${VFD_MODEL:-cu16029}"
exec vfd run -e 'clock 1 big seconds' -e wait "$@"
