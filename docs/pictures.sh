#!/usr/bin/env bash
# Draws the manual's pictures with build/holdform, or with $HOLDFORM_PROGRAM.
#
#     docs/pictures.sh [FOLDER]    # docs/ by default
set -euo pipefail
root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/..
folder=${1:-$root/docs}

# draw PICTURE EXAMPLE ARGS...
draw() {
  "${HOLDFORM_PROGRAM:-$root/build/holdform}" plot "$root/examples/$2" "${@:3}" -o "$folder/$1"
}

draw convexity.svg flow.csv --slopes minimal,pchip --derivative 1
draw nitrite.svg tutorial/station_36.csv --x pressure --y nitrite --slopes natural,minimal
draw gradient.svg tutorial/station_36.csv --x pressure --y temperature --slopes opt,minimal --derivative 1
draw yields.svg tutorial/yields.csv --slopes opt,minimal --derivative 1

# layers STEP
layers() {
  "${HOLDFORM_PROGRAM:-$root/build/holdform}" remap "$root/examples/layers.csv" --curve core \
    --edges top,bottom --y carbon --to "$(LC_ALL=C seq -s , 0 "$1" 100)"
}

{ cat "$root/examples/layers.csv" && layers 0.25 && layers 12.5; } |
  LC_ALL=C awk -f "$root/docs/layers.awk" >"$folder/layers.svg"
