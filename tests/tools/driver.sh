#!/usr/bin/env bash
# `--emit driver` under gcc, g++ and avr-gcc, on a simulated AVR, and then the compiled driver against the simulator.
# shellcheck source=tests/tools/c_header.sh
source "$(dirname "$0")/c_header.sh"
cp "$root"/examples/{demo.kmc,scale.kmc,panel.kmc,panel.kmi,flame.bmp,logo.bmp} .

# All of the driver's parts, and so the most RAM; then its text without its keys; then nothing at all.
printf '%s\n' 65 '#.' '##' >tiny.fxt
printf '%s\n' 'Font: 6 <tiny.fxt>' 'Macro: 0' '#F 6, 4, 3' '#L 3, 3' '#ZM 99, 9, "AAAA|A"' \
  '#FT 6' 'Bytes: "A", 10' >text.kmi
printf '%s\n' 'INCLUDE <text.kmi>' '#TH 1, 12, 1, 2, "A"' 'TouchMacro: 1' '#NV 9, 120, 1, "A|AA"' '#NN' >fonts.kmc
printf '%s\n' GE128-69 'INCLUDE <text.kmi>' >keyless.kmc
# Templates: with all other parts, without keys, and with no text.
printf '%s\n' 'Template: VALUE, !TEXT! = "A", FONT = 6, LEVEL = 1' '#F FONT, 1, 1' '#ZL 0, LEVEL, "A", !TEXT!' \
  'Bytes: !TEXT!' >value.kmi
printf '%s\n' 'INCLUDE <fonts.kmc>' 'INCLUDE <value.kmi>' 'RS485ADR: 3' >everything.kmc
printf '%s\n' 'INCLUDE <keyless.kmc>' 'INCLUDE <value.kmi>' >keyless_value.kmc
printf '%s\n' 'Template: RELAY, LEVEL = 1' '#YW 1, LEVEL' 'Template: BLANK' '#DL' >relay.kmc
echo ';' >empty.kmc
# More than an AVR takes as one array.
{
  echo GE240-7
  for n in {10..19}; do echo "Macro: $n" && echo "#U 0, 0, 240, 128, {$(printf "$n%.0s" {1..3840})}"; done
} >large.kmc

# An application may have names of its own with the driver's prefix.
printf '%s\n' '#include "arrays.h"' '#include "unit.c"' '#define OTHER_IMPLEMENTATION' '#include "other.h"' \
  'int lcd_poll, lcd_reset, lcd_menu, lcd_state, lcd_data, lcd_call, lcd_run, lcd_step, lcd_width;' >all.c

# A constant PATIENCE keeps its name, and is not taken for the driver's patience.
echo 'PATIENCE = 5' >patience.kmc
"$kitcomp" build patience.kmc --emit driver --prefix lcd -o lcd.h >/dev/null
printf '%s\n' '#include "unit.c"' 'typedef char check[LCD_PATIENCE == 5 && kitcomp_lcd_patience == 30 ? 1 : -1];' >check.c
gcc -std=c99 "${strict[@]}" -fsyntax-only check.c
"$kitcomp" build fonts.kmc -A off-screen --emit driver --prefix other -o other.h >/dev/null

for source in *.kmc; do
  "$kitcomp" build "$source" -A off-screen --emit driver --prefix lcd -o lcd.h >/dev/null
  "$kitcomp" build "$source" -A off-screen --emit c --prefix lcd -o arrays.h >/dev/null
  gcc -std=c99 "${strict[@]}" -fsyntax-only all.c
  for compiler in 'gcc -std=c99 '{-O0,'-O2 -fanalyzer'} 'g++ -x c++ '{'-std=c++11 -O2','-std=c++20 -O0'}; do
    $compiler "${strict[@]}" -fno-stack-protector -fno-pic -c unit.c
    [ "$(nm -u -j unit.o)" = lcd_write ] || fail "$compiler needs $(nm -u -j unit.o)"
  done
  for compiler in 'avr-gcc -std=c99 -O0' 'avr-g++ -x c++ -std=c++11 -O2' 'avr-gcc -std=c99 -Os'; do
    measure_on_avr "$compiler"
    [ "$ram" -le 128 ] || fail "$compiler needs $ram bytes of RAM"
  done
  gcc -std=c99 -Wall -Wextra -Werror -pedantic -I. "$root/tests/tools/driver_sum.c" -o sum
  avr-gcc -std=c99 -Wall -Wextra -Werror -pedantic -Os -mmcu=atmega1284p -I. "$root/tests/tools/driver_sum.c" -o sum.elf
  timeout 60 simavr -m atmega1284p -f 16000000 sum.elf >avr.txt 2>&1
  grep -qF "$(./sum)" avr.txt || fail "an AVR sends other bytes"
  echo "$source on an AVR: $flash bytes of flash, $ram of RAM"
done

cd "$root"
cargo test --quiet -p kitcomp --test binaries host:: -- --ignored
