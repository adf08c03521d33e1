#!/usr/bin/env bash
# The Windows archive under Wine. The first argument is a kitcomp for Linux, with the converters beside it: they
# play the units and say what is right. The second is the zip.
set -euo pipefail
native=$(realpath "$1")
archive=$(realpath "$2")
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
unset KITCOMP_PORT DISPLAY
units=()
passed=0

finish() {
  local status=$?
  [ $status = 0 ] || tail -n 30 "$scratch/out" "$scratch/err"
  [ ${#units[@]} = 0 ] || kill "${units[@]}" 2>/dev/null || true
  # This ends only the server of our own prefix.
  /usr/lib/wine/wineserver -k || true
  /usr/lib/wine/wineserver -w
  rm -rf "$scratch"
}
trap finish EXIT

# Wine's server would hold a pipe open, so output goes to files.
wine() { timeout 300 /usr/lib/wine/wine64 "$@" >"$scratch/out" 2>"$scratch/err"; }
run() { wine "$programs/$1.exe" "${@:2}"; }
prints() { grep -qF -- "$1" "$scratch/out"; }
eventually() {
  for _ in $(seq 600); do
    if "$@"; then return; fi
    sleep 0.1
  done
  return 1
}
trial() { echo "windows: $1" && passed=$((passed + 1)); }

# Starts a simulated unit, and gives Wine its pseudo-terminal under this name.
plug_in() {
  local port=$1 terminal
  mkfifo "$scratch/$port.said"
  "$native" sim --eeprom "$scratch/$port.bin" "${@:2}" >"$scratch/$port.said" 2>/dev/null &
  units+=($!)
  read -r terminal <"$scratch/$port.said"
  ln -s "$terminal" "$scratch/$port"
  wine reg add 'HKLM\Software\Wine\Ports' /v "$port" /d "$scratch/$port"
}

# Gives Wine one end of a null-modem cable under this name. The other end is NAME.host.
lay_cable() {
  socat "pty,rawer,link=$scratch/$1" "pty,rawer,link=$scratch/$1.host" &
  units+=($!)
  eventually test -e "$scratch/$1.host"
}

# Starts the Windows program as a display, and waits until it has printed this many lines into the file `display`.
be_display() {
  : >"$scratch/display"
  timeout 300 /usr/lib/wine/wine64 "$programs/kitcomp.exe" "${@:2}" >"$scratch/display" 2>"$scratch/display.err" &
  units+=($!)
  eventually has_printed "$1"
}
has_printed() { [ "$(wc -l <"$scratch/display")" -ge "$1" ]; }
page() { curl --silent --fail --noproxy '*' "${@:2}" "$(head -n 1 "$scratch/display")$1"; }
page_has() { [[ $(page "$1") == *"$2"* ]]; }

# The unit at this port shows what the preview with the other arguments does.
shows() {
  "$native" screenshot --port "$1" -o "$scratch/screen.png" >/dev/null 2>&1 &&
    "$native" preview "${@:2}" --expect "$scratch/screen.png" >/dev/null 2>&1
}

# Wine gives the machine's real ports the free numbers, so a port is used only if it leads to our unit.
is_ours() { [ "$WINEPREFIX/dosdevices/${1,,}" -ef "$scratch/$1" ]; }

# Builds a source and burns it at the port that it declares.
burn() {
  local source=$1 port
  port=$(grep -aoi '^COM[0-9]*' "$source")
  is_ours "$port"
  "$native" build "$source" -o "$scratch/right.eep" >/dev/null 2>&1
  "$native" build "$source" --emit bin -o "$scratch/right.bin" >/dev/null 2>&1
  run kitcomp "${source//\//\\}"
  prints verified
  cmp "$scratch/right.eep" "${source%.*}.eep"
  cmp -n "$(stat -c %s "$scratch/right.bin")" "$scratch/right.bin" "$scratch/$port.bin"
}

unzip -q "$archive" -d "$scratch/Büro 2"
programs=$(echo "$scratch/Büro 2"/kitcomp-*)
cd "$programs"

wine wineboot --init
# Wine 8 lacks the library from which Rust takes random numbers.
printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$scratch/random.def"
x86_64-w64-mingw32-gcc -shared -nostdlib -Wl,--entry=0 "$scratch/random.def" \
  -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
plug_in COM2 --model GE128-69
plug_in COM13 --model eDIP240-7
lay_cable COM14
cable=$!
wine reg add 'HKLM\Software\Wine\Ports' /v COM14 /d "$scratch/COM14"
# The ports are read when the server starts.
/usr/lib/wine/wineserver -w
/usr/lib/wine/wineserver -p >/dev/null 2>&1
wine wineboot

trial "a KIT source, burned at its COM2"
burn examples/demo.kmc

trial "an eDIP source in a DOS code page, burned at its COM13"
cp -r "$root/tests/fixtures/edip" oven
rm oven/oven.EEP
LC_ALL=C sed -i 's/^USB:.*/COM13: 115200\r/' oven/oven.kmc
burn oven/oven.kmc

trial "a display on COM14, which a host burns and a touch on the page works"
is_ours COM14
be_display 2 serve --model eDIP240-7 --line COM14 --listen 0
"$native" upload examples/incubator.kmc --port "$scratch/COM14.host" >"$scratch/out" 2>"$scratch/err"
prints verified
page down/180/115 -X POST >/dev/null
page release -X POST >/dev/null
shows "$scratch/COM14.host" examples/incubator.kmc --step key:to_settings

trial "the same display, after its adapter was unplugged"
kill "$cable"
eventually page_has state '"unplugged"'
lay_cable COM14
eventually page_has state '"connected"'
shows "$scratch/COM14.host" examples/incubator.kmc --step key:to_settings

trial "a display on a TCP port, for a Windows host and then a Linux one"
be_display 1 sim --model GE128-69
address=$(cat "$scratch/display")
run kitcomp upload 'examples\demo.kmc' --port "$address"
prints verified
shows "$address" examples/demo.kmc

trial "check, of a folder and of a wildcard"
"$native" check examples >"$scratch/right.txt" 2>&1
for sources in examples 'examples\*.kmc'; do
  run kitcomp check "$sources"
  cat "$scratch/out" "$scratch/err" | cmp - "$scratch/right.txt"
done

trial "brackets in a name, which are no wildcard"
echo "X = 1" >'copy[1].kmc'
echo "X = NONE" >copy1.kmc
run kitcomp check 'copy[1].kmc'

trial "preview"
run kitcomp preview 'examples\panel.kmc' --step touch:55 -o menu.png
"$native" preview examples/panel.kmc --step touch:55 --expect menu.png >/dev/null

trial "the converters, with a wildcard"
mkdir right
cp examples/*.bmp right
for format in blh blv; do
  run "bmp2$format" 'examples\*.bmp'
  "${native%/*}/bmp2$format" right/*.bmp >/dev/null 2>&1
  for right in right/*."$format"; do cmp "$right" "examples/${right##*/}"; done
done

trial "the language server, with a drive letter and an umlaut in the URI"
folder=file:///z%3A$programs/examples
for message in '"id":1,"method":"initialize"' \
  '"method":"textDocument/didOpen","params":{"textDocument":{"uri":"'"$folder"'/new.kmc","text":"INCLUDE <PANEL.KMI>"}}' \
  '"id":2,"method":"textDocument/definition","params":{"textDocument":{"uri":"'"$folder"'/new.kmc"},"position":{"line":0,"character":12}}'; do
  printf 'Content-Length: %d\r\n\r\n{%s}' "$(printf '{%s}' "$message" | wc -c)" "$message"
done >"$scratch/messages"
run kitcomp lsp <"$scratch/messages"
grep -qi '"file:///Z:/[^"]*/B%C3%BCro%202/[^"]*/examples/panel.kmi"' "$scratch/out"

echo "windows: $passed passed, 0 failed"
