# shellcheck shell=bash disable=SC2034,SC2154
# What the trials of both C drivers share. It leaves the caller in a scratch folder, with a `unit.c` that uses `lcd.h`.
set -euo pipefail
kitcomp=$(realpath "$1")
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

strict=(-Wall -Wextra -Werror -pedantic -Wshadow -Wcast-qual -Wundef -Wconversion -ffreestanding -nostdinc)
printf '%s\n' '#include "lcd.h"' '#define LCD_IMPLEMENTATION' '#include "lcd.h"' '#include "lcd.h"' >unit.c

# Ends the trial, and names the caller's current `source`.
fail() { echo "$source: $1" >&2 && exit 1; }

# Compiles unit.c with this AVR compiler, and sets `flash` and `ram` to the bytes that it needs.
measure_on_avr() {
  $1 -mmcu=atmega1284p "${strict[@]}" -fno-common -c unit.c
  # On an AVR, constant data outside program memory is copied to RAM.
  read -r flash ram < <(avr-size -A unit.o |
    awk '/^\.(text|progmem)/ { flash += $2 } /^\.(bss|data|rodata)/ { ram += $2 } END { print flash, ram }')
}
