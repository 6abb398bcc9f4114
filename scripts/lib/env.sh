# shellcheck shell=bash
# Sourced by every script: moves to the project's root and finds the tools that scripts/setup installs.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 1
TOOLS="${HEADROOM_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/headroom}"
export PATH="$TOOLS/bin:$PWD/scripts/node_modules/.bin:$PATH:$HOME/.cargo/bin"
WASM=wasm32-unknown-unknown

has() { command -v "$1" >/dev/null 2>&1; }

has_wasm_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$WASM" ]; }

# Where the wasm standard library goes when it has to be built for Debian's compiler.
private_sysroot() { echo "$TOOLS/sysroot-$(/usr/bin/rustc --version | cut -d' ' -f2)"; }

# Runs a command with a compiler that can build for the browser.
with_wasm() (
  flags="-C target-feature=+simd128 --cfg erase_components"
  # Panic messages would otherwise carry the builder's home folder into the page.
  flags="$flags --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}/registry/src=crates"
  if ! has_wasm_target; then
    flags="$flags --sysroot $(private_sysroot)"
    PATH="$TOOLS/debian-rust:$PATH"
  fi
  CARGO_TARGET_DIR="$PWD/target/page" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="$flags" "$@"
)
