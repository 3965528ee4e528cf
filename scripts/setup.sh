#!/usr/bin/env bash
# Installs what is missing for the parts named: node, bindgen, wasm, lint, workflows, browser, firefox, python, fuzz, semver.
# The Makefile calls it, with the cache of tools in LATTICEWALK_CACHE and its bin folder on PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=${LATTICEWALK_CACHE:?run this through make}
mkdir -p "$cache/bin"

WASM_PACK_VERSION=0.15.1
ACTIONLINT_VERSION=1.7.12
# Where the makers publish their programs. Set it to a mirror, or to nothing to compile them all.
downloads=${LATTICEWALK_DOWNLOADS-https://github.com}

say() { echo "latticewalk: $*" >&2; }
has() { command -v "$1" >/dev/null; }

# Debian's packages, where this user may install them without being asked for a password.
debian() {
  has apt-get && [ "$(id -u)" = 0 ] || return 1
  say "installing Debian's $*"
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@"
}

# prebuilt PROGRAM PATH. Takes a program from an archive of its makers, and fails unless it runs here.
prebuilt() {
  local program=$1 folder status=0
  [ -n "$downloads" ] && has curl || return 1
  folder=$(mktemp -d)
  curl -fsL --connect-timeout 5 --max-time 120 "$downloads/$2" | tar -xz -C "$folder" 2>/dev/null &&
    find "$folder" -type f -name "$program" -exec mv {} "$folder/found" \; &&
    "$folder/found" --version &>/dev/null &&
    mv "$folder/found" "$cache/bin/$program" || status=1
  rm -rf "$folder"
  return $status
}

# This machine, as the names of Rust's archives have it.
rust_platform() {
  local processor
  processor=$(uname -m | sed s/arm64/aarch64/)
  [ "$(uname -s)" = Darwin ] && echo "$processor-apple-darwin" || echo "$processor-unknown-linux-musl"
}

# rust_tool PROGRAM VERSION ARCHIVE CRATE [FLAG ...]. One that must be compiled is not optimised: that would take minutes
# more, to save seconds in a build.
rust_tool() {
  local program=$1 version=$2 archive=$3
  shift 3
  [ "$("$program" --version 2>/dev/null)" = "$program $version" ] && return
  say "installing $program $version into $cache"
  prebuilt "$program" "$archive" && return
  say "no prebuilt $program could be had, so it is compiled (a minute or two, once)"
  CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 cargo install "$@" --debug --version "$version" --root "$cache" --force
}

setup_node() {
  if ! node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 1000 + b < 20019 ? 1 : 0)'; then
    say "Node 20.19 or later is needed"
    exit 1
  fi
  say "installing the npm packages of package-lock.json into node_modules"
  npm ci --no-audit --no-fund
}

setup_bindgen() {
  local target=wasm32-unknown-unknown version
  if [ -z "${LATTICEWALK_OWN_WASM_TARGET:-}" ] && [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    say "installing Rust's $target target"
    rustup target add $target
  fi
  # The program must match the library exactly.
  version=$(awk -F'"' '/^name = "wasm-bindgen"$/ { getline; print $2 }' Cargo.lock)
  rust_tool wasm-bindgen "$version" \
    "wasm-bindgen/wasm-bindgen/releases/download/$version/wasm-bindgen-$version-$(rust_platform).tar.gz" \
    wasm-bindgen-cli --bin wasm-bindgen
}

setup_wasm() {
  setup_bindgen
  rust_tool wasm-pack $WASM_PACK_VERSION \
    "wasm-bindgen/wasm-pack/releases/download/v$WASM_PACK_VERSION/wasm-pack-v$WASM_PACK_VERSION-$(rust_platform).tar.gz" \
    wasm-pack --locked
}

setup_lint() {
  { cargo fmt --version && cargo clippy --version; } &>/dev/null && return
  say "installing rustfmt and clippy"
  rustup component add rustfmt clippy
}

setup_workflows() {
  local platform
  has actionlint && return
  say "installing actionlint into $cache"
  platform=$(uname -s | tr '[:upper:]' '[:lower:]')_$(uname -m | sed 's/x86_64/amd64/; s/aarch64/arm64/')
  prebuilt actionlint "rhysd/actionlint/releases/download/v$ACTIONLINT_VERSION/actionlint_${ACTIONLINT_VERSION}_$platform.tar.gz" && return
  has micromamba && micromamba create -qy -p "$cache/actionlint" -c conda-forge actionlint &&
    ln -sf "$cache/actionlint/bin/actionlint" "$cache/bin/" && return
  say "actionlint could not be had, so the workflows will not be linted"
}

setup_firefox() {
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || debian firefox-esr && return
  say "Firefox was not found, so its test will be skipped (or set FIREFOX to its path)"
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
