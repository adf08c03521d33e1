#!/usr/bin/env bash
# Packs the extension, and tries it in a real VS Code: the npm package code-server, which has a browser for a window.
# Usage: vscode.sh KITCOMP [FOLDER_FOR_SCREENSHOTS]. CODE_SERVER may name the folder to install code-server in.
kitcomp=$(realpath "$1")
photographs=("${@:2}")
[ $# = 1 ] || photographs=("$(realpath "$2")")
# shellcheck source=.ci/common.sh
source "$(dirname "$0")/../../.ci/common.sh"

# Its own install script downloads programs, so the native parts are built here instead.
install_code_server() (
  needs ripgrep g++ make
  mkdir -p "$1" && cd "$1"
  npm init -y && npm install code-server@4.100.3 --ignore-scripts
  npm_config_nodedir=$(dirname "$(dirname "$(realpath "$(command -v node)")")")
  export npm_config_nodedir
  npm_config_build_from_source=true npm rebuild argon2
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev --ignore-scripts && ln -sfn node_modules node_modules.asar
  (cd extensions && npm install --omit=dev --ignore-scripts)
  npm rebuild @vscode/spdlog native-watchdog
  mkdir -p node_modules/@vscode/ripgrep/bin && ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
)

needs python3 chromium chromium-driver
.ci/release vscode
code_server=${CODE_SERVER:-$CARGO_TARGET_DIR/code-server}
# This link is made last, so it shows that an installation is whole.
[ -e "$code_server/node_modules/code-server/lib/vscode/node_modules/@vscode/ripgrep/bin/rg" ] ||
  install_code_server "$code_server"
python3 tests/tools/vscode.py "$kitcomp" "$CARGO_TARGET_DIR/dist/kitcomp-$(version).vsix" \
  "$code_server/node_modules/code-server/out/node/entry.js" "${photographs[@]}"
