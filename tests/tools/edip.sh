#!/usr/bin/env bash
# An eDIP's `--emit driver` under gcc, g++ and avr-gcc, and then at work: on each bus, and in the Arduino example.
# The Python example runs here too.
# shellcheck source=tests/tools/c_header.sh
source "$(dirname "$0")/c_header.sh"
cp "$root"/examples/{incubator.kmc,incubator.kmi,power-on.bmp,power-off.bmp} .

echo eDIP240-7 >empty.kmc
# Names that C or the header has another use for, and all of the driver's optional parts.
printf '%s\n' eDIP240-7 'RS485ADR: 3' 'PACKET = 1' 'EVENT_KEY = 2' 'Template: NOTHING' '#SI' '#UH 0, 0, 9, 9' \
  'Template: TÜR, INT = 1, !INT! = "*/", CLASS = 2, UNUSED = 3' '#ZF 0' '#ZZ INT, CLASS' '#ZL 0, 0, !INT!' \
  'Template: TÄR' '#DL' 'Template: SUM, X = 1' '#GP X + 1, 0' >odd.kmc
# More than an AVR takes as one array.
{
  echo eDIP240-7
  for n in {10..16}; do echo "Macro: $n" && echo "#UL 0, 0, 240, 128, {$(printf "$n%.0s" {1..3840})}"; done
  echo "Macro: 17" && echo "#UL 0, 0, 240, 64, {$(printf "17%.0s" {1..1920})}"
} >large.kmc

# An application may have a second display, and names of its own with the prefix.
printf '%s\n' '#include "arrays.h"' '#include "unit.c"' '#define OTHER_IMPLEMENTATION' '#include "other.h"' \
  'int lcd_state, lcd_read_sensor, lcd_wait, lcd_use, lcd_put;' >all.c
"$kitcomp" build odd.kmc --emit driver --prefix other -o other.h >/dev/null

for source in *.kmc; do
  "$kitcomp" build "$source" --emit driver --prefix lcd -o lcd.h >/dev/null
  "$kitcomp" build "$source" --emit c --prefix lcd -o arrays.h >/dev/null
  gcc -std=c99 "${strict[@]}" -fsyntax-only -DLCD_WITH_IMAGE -DOTHER_WITH_IMAGE all.c
  for compiler in 'gcc -std=c99 -O2 -DLCD_PACKET=255' 'g++ -x c++ -std=c++20 -O0 -DLCD_WITH_IMAGE'; do
    $compiler "${strict[@]}" -fno-stack-protector -fno-pic -c unit.c
    [ "$(nm -u -j unit.o | xargs)" = 'lcd_read lcd_write' ] || fail "$compiler needs $(nm -u -j unit.o)"
  done
  for compiler in 'avr-g++ -x c++ -std=c++11 -O2 -DLCD_PACKET=67' 'avr-gcc -std=c99 -Os -DLCD_PACKET=32'{,' -DLCD_WITH_IMAGE'}; do
    measure_on_avr "$compiler"
    [ "$ram" -lt 128 ] || fail "$compiler needs $ram bytes of RAM"
    echo "$source, $compiler: $flash bytes of flash, $ram of RAM"
  done
done

cd "$root"
cargo test --quiet -p kitcomp --test binaries -- --ignored edip::driver scripts::
