#!/usr/bin/env bash
# The language server in a real editor, set up by the Lua that docs/editors.md prints.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$root"/examples/* "$scratch"
cd "$scratch"
sed -n '/^```lua$/,/^```$/{/```/!p}' "$root/docs/editors.md" >init.lua
PATH=$(dirname "$1"):$PATH HOME=$scratch timeout 120 \
  nvim --headless -n -i NONE -u init.lua panel.kmc -c "luafile $root/tests/tools/neovim.lua" -c cquit
echo "neovim: 1 passed, 0 failed"
