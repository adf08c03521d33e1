# shellcheck shell=bash
# What the scripts of this folder share. They go on from the root of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Debian's Rust, which is installed to build for Windows, must not take the place of the usual one.
PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
unset KITCOMP_PORT

export CARGO_TARGET_DIR
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
extension=$PWD/crates/kitcomp-lsp/vscode
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

step() {
  printf '\n== %s (at %d:%02d)\n' "$*" $((SECONDS / 60)) $((SECONDS % 60))
}

# Installs those of the named Debian packages that are missing.
needs() {
  local package missing=() as_root=()
  for package; do
    [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} != 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 "${missing[@]}" >/dev/null
}

has_windows_target() {
  [ -d "$(rustc --print target-libdir --target x86_64-pc-windows-gnu)" ]
}

needs_windows_tools() {
  local rust=()
  has_windows_target || rust=(rustc-web cargo-web rust-web-src)
  needs gcc-mingw-w64-x86-64-win32 wine wine64 zip unzip socat curl "${rust[@]}"
}

# Runs a Cargo command for Windows. Without rustup's target, Debian's Rust builds the standard library from source.
cargo_for_windows() {
  if has_windows_target; then
    cargo "$@" --target x86_64-pc-windows-gnu --target-dir "$CARGO_TARGET_DIR/windows"
  else
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$@" -Zbuild-std=std,panic_abort \
      --target x86_64-pc-windows-gnu --target-dir "$CARGO_TARGET_DIR/windows"
  fi
}

# Panic messages name source files, and need not say where the builder keeps them.
anonymous="'--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=crates'"

# A static program runs on any distribution.
build_for_linux() {
  local target=x86_64-unknown-linux-gnu
  cargo build --release --locked -p kitcomp --target $target \
    --config "target.$target.rustflags = ['-Ctarget-feature=+crt-static', '-Crelocation-model=static', $anonymous]"
}

build_for_windows() {
  cargo_for_windows build --release --locked -p kitcomp --config "target.x86_64-pc-windows-gnu.rustflags = [$anonymous]"
}

# The extension's libraries, which also hold the linters for JavaScript. Node.js must be 20 or later.
needs_node_modules() {
  hash npm 2>/dev/null || needs npm
  [ "$extension/node_modules/.package-lock.json" -nt "$extension/package-lock.json" ] ||
    (cd "$extension" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error)
}

# A manifest outside the workspace that ends with these shares the builds of the dependencies.
profiles() {
  sed -n '/^\[profile/,$p' Cargo.toml
}

# Follows the manual with the programs in a folder, and tries what is built into them.
run_manual() {
  KITCOMP_TEST_BINARIES=$1 cargo test --quiet --workspace --test binaries -- docs:: screen::the_server
}

version() {
  cargo pkgid -p kitcomp | sed 's/.*[#@]//'
}
