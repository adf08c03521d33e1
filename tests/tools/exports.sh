#!/usr/bin/env bash
# The exports, as read by the tools that they are for: gcc and srec_cat.
set -euo pipefail
kitcomp=$1
examples=$(realpath "$(dirname "$0")/../../examples")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cc() { gcc -std=c99 -Wall -Wextra -Werror -pedantic "$@"; }

for source in "$examples"/*.kmc; do
  for emit in bin hex c; do "$kitcomp" build "$source" --emit $emit -o out.$emit >/dev/null; done
  srec_cat out.hex -intel -o back.bin -binary
  cmp out.bin back.bin
  cc -c out.c
done

for name in '9 lives*' 'int' 'ü' '??=' '_'; do
  echo ";" >"$name.kmc"
  "$kitcomp" build "$name.kmc" --emit c -o empty.c >/dev/null
  cc -c empty.c
done

printf '%s\n' 'IC6963' 'Macro: 0' '#Z 1, 2, "*/ ??/ \ ü", 34, 10' >'1-a b.kmc'
"$kitcomp" build '1-a b.kmc' --emit c -o odd.h >/dev/null
cat >host.c <<'C'
#include <stdio.h>
#include "odd.h"
#include "odd.h"
int main(void) { return !fwrite(lcd_1_a_b_macro_0, sizeof lcd_1_a_b_macro_0, 1, stdout); }
C
cc host.c -o host
cmp <(./host) <(printf 'Z\1\2*/ ??/ \\ \201"\n\0')

printf '%s\n' 'PAGE = 30' 'Macro: PAGE' '#DL' >a-b.kmc
printf '%s\n' 'Macro: 0' '#DI' >a_b.kmc
"$kitcomp" build a-b.kmc -o first.h >/dev/null
"$kitcomp" build a_b.kmc -o second.h >/dev/null
cat >both.c <<'C'
#include "first.h"
#include "second.h"
int main(void) { return A_B_MACRO_PAGE != 30 || a_b_macro_page[2] != 'L'; }
C
cc both.c -o both 2>complaint && exit 1
grep -q 'two different headers have the prefix a_b' complaint
"$kitcomp" build a_b.kmc -o second.h --prefix other >/dev/null
cc both.c -o both
./both
echo "exports: 5 passed, 0 failed"
