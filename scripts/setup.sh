#!/usr/bin/env bash
# Installs what is missing for the parts named: node, wasm, lint, browser, python, fuzz, semver.
# The Makefile calls it, with the cache of tools in LATTICEWALK_CACHE and its bin folder on PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=${LATTICEWALK_CACHE:?run this through make}
mkdir -p "$cache/bin"

WASM_PACK_VERSION=0.15.1

say() { echo "latticewalk: $*" >&2; }
has() { command -v "$1" >/dev/null; }

# Debian's packages, where this user may install them without being asked for a password.
debian() {
  has apt-get && [ "$(id -u)" = 0 ] || return 1
  say "installing Debian's $*"
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

# cargo_tool PROGRAM VERSION CRATE [FLAG ...]. Lightly optimised, since compiling takes far longer than running.
cargo_tool() {
  local program=$1 version=$2
  shift 2
  [ "$("$program" --version 2>/dev/null)" = "$program $version" ] && return
  say "installing $program $version into $cache (a few minutes, once)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=false \
    cargo install "$@" --version "$version" --root "$cache" --force
}

setup_node() {
  if ! node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 1000 + b < 20019 ? 1 : 0)'; then
    say "Node 20.19 or later is needed"
    exit 1
  fi
  say "installing the npm packages of package-lock.json into node_modules"
  npm ci --no-audit --no-fund
}

setup_wasm() {
  local target=wasm32-unknown-unknown
  if [ -z "${LATTICEWALK_OWN_WASM_TARGET:-}" ] && [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    say "installing Rust's $target target"
    rustup target add $target
  fi
  cargo_tool wasm-pack $WASM_PACK_VERSION wasm-pack --locked
  # The program must match the library exactly.
  cargo_tool wasm-bindgen "$(awk -F'"' '/^name = "wasm-bindgen"$/ { getline; print $2 }' Cargo.lock)" \
    wasm-bindgen-cli --bin wasm-bindgen
}

setup_lint() {
  { cargo fmt --version && cargo clippy --version; } &>/dev/null && return
  say "installing rustfmt and clippy"
  rustup component add rustfmt clippy
}

setup_browser() {
  node --input-type=module -e 'await (await (await import("./tests/browser/harness.js")).launch()).close()' 2>/dev/null && return
  # Ubuntu's package of that name only points at a snap.
  grep -qs '^ID=debian' /etc/os-release && debian chromium && return
  say "installing Playwright's Chromium into $cache (or set CHROMIUM to a browser of your own)"
  export PLAYWRIGHT_BROWSERS_PATH=$cache/browsers
  playwright-core install chromium
  # A script and not a link, since the browser looks for its files beside the name that started it.
  printf '#!/bin/sh\nexec "%s" "$@"\n' "$(node -p 'require("playwright-core").chromium.executablePath()')" >"$cache/bin/chromium"
  chmod +x "$cache/bin/chromium"
}

setup_python() {
  local wanted=tests/requirements.txt venv=$cache/python
  cmp -s $wanted "$venv/requirements.txt" && "$venv/bin/python" -c '' 2>/dev/null && return
  if ! python3 -c 'import ensurepip' 2>/dev/null && ! debian python3-venv; then
    say "Python 3 with venv was not found, so the lints and the tests that need it will be skipped"
    return
  fi
  say "installing the packages of $wanted into $venv"
  python3 -m venv --clear "$venv"
  "$venv/bin/pip" install --quiet -r $wanted
  ln -sf "$venv"/bin/{sphinx-build,mkdocs,ruff,mypy} "$cache/bin/"
  cp $wanted "$venv/"
}

setup_fuzz() {
  has cargo-fuzz && return
  say "installing cargo-fuzz into $cache"
  cargo install cargo-fuzz --root "$cache"
}

setup_semver() {
  has cargo-semver-checks && return
  say "installing cargo-semver-checks into $cache (some minutes, once)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=false cargo install cargo-semver-checks --locked --root "$cache"
}

for part in "$@"; do "setup_$part"; done
