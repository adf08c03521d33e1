#!/usr/bin/env bash
# Fonts that others made, from Debian's fonts-dejavu-core, fonts-font-awesome, fonts-liberation, fonts-wine,
# xfonts-base and xfonts-terminus. Needs pcf2bdf.
set -euo pipefail
kitcomp=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
fail() {
  echo "fonts: $*" >&2
  exit 1
}
rows() { awk -v code="$1" '/^[0-9]/ { chosen = $1 == code; next } chosen && /^[#.]/' out.fxt; }
width() { rows "$1" | awk 'END { print length }'; }

for family in "DejaVu Sans" "Liberation Sans" "Liberation Serif" "Liberation Mono"; do
  for height in $(seq 8 48); do
    "$kitcomp" font "$family" --height "$height" --codes 69-72 -o out.fxt
    [ "$(rows 72 | wc -l)" = "$height" ] || fail "$family is not $height high"
    # A quarter of the way down, an H is two stems of one width.
    rows 72 | sed -n "$((height / 4 + 1))p" | grep -Eq '^\.*(#+)\.+\1\.*$' || fail "$family at $height has uneven stems"
  done
done

for family in "DejaVu Sans" "Liberation Sans"; do
  for height in $(seq 8 24); do
    "$kitcomp" font "$family" --height "$height" --codes 32-255 --code-page CP1252 -o out.fxt
    # The top row of a u with an umlaut is two dots of one width.
    rows 252 | grep -m 1 '#' | grep -Eq '^\.*(#+)\.+\1\.*$' || fail "$family at $height joins the dots of an umlaut"
    [ "$height" -gt 19 ] || [ "$(rows 95 | grep -c '#')" = 1 ] || fail "$family at $height draws the underscore twice"
  done
done

# This font has only bitmaps. The capitals of the smallest are 9 rows high.
"$kitcomp" font /usr/share/wine/fonts/ms_sans_serif.ttf --height 13 -o out.fxt
[ "$(rows 72 | grep -c '#')" = 9 ] || fail "MS Sans Serif is not drawn from its bitmaps"

"$kitcomp" font FontAwesome --codes 61440-61450 -o out.fxt 2>/dev/null
rows 42 | grep -q '#' || fail "FontAwesome has no icon at U+F00A"

# The widths that the vendor's compiler gives for this line.
printf '%s\n' 'eDIP240-7' 'ExportWinFont: 1' 'WinFont: 9, "Arial", 0, 0, 32-127, 24' >arial.kmc
"$kitcomp" build arial.kmc >/dev/null 2>&1
mv font9_Arial_24.fxt out.fxt
[ "$(width 48) $(width 87)" = "13 23" ] || fail "Arial at 24 has digits of $(width 48) and a W of $(width 87)"

loaded=0 unknown=0 refused=0
while read -r font; do
  pcf2bdf -o in.bdf "$font"
  if "$kitcomp" font in.bdf -o out.fxt 2>said; then
    loaded=$((loaded + 1))
    if grep -q "unknown character set SunOL" said; then unknown=$((unknown + 1)); elif [ -s said ]; then fail "$font: $(cat said)"; fi
  else
    # Only a font of two-byte codes can lack every character of a display.
    grep -q "none of its characters has a code" said || fail "$font: $(cat said)"
    if grep -Eq '^ENCODING [0-9]{1,3}$' in.bdf; then fail "$font has codes of one byte"; fi
    refused=$((refused + 1))
  fi
done < <(dpkg -L xfonts-base xfonts-terminus | grep '\.pcf\.gz$')
[ $loaded -gt 600 ] || fail "only $loaded bitmap fonts were found"
echo "fonts: $loaded bitmap fonts load, $unknown of them of an unknown character set; $refused have no character with a code"
echo "fonts: 6 passed, 0 failed"
