# Each target first installs what it lacks; scripts/setup.sh says what and where.

SHELL := /usr/bin/env bash
export LATTICEWALK_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/latticewalk
export PATH := $(LATTICEWALK_CACHE)/bin:$(CURDIR)/node_modules/.bin:$(PATH)

WASM_PACK_FLAGS ?= --mode no-install
NODE_MODULES := node_modules/.package-lock.json
MODULE := pkg/latticewalk_bg.wasm
SOURCES := Cargo.toml Cargo.lock .cargo/config.toml $(shell find src -type f)

# The site's first load and the widget have modules of their own, with these Cargo features alone.
SMALL_MODULES := $(foreach name,calculator widget,target/modules/$(name)/latticewalk_bg.wasm)
QUICK_MODULE := target/quick-site/pkg/latticewalk_bg.wasm
FEATURES_calculator := js-calculator
FEATURES_widget := js-defects

.PHONY: serve check test build bench site program lint fuzz semver
.NOTPARALLEL:
.DELETE_ON_ERROR:

# The calculator, the lessons and the manual on localhost. One module, built for a short wait, stands in for the site's three.
serve: $(QUICK_MODULE)
	LATTICEWALK_QUICK=$(<D) npm run build
	LATTICEWALK_QUICK=$(<D) npm run serve

# The quick part of `test`, for everyday use: no clippy, site, browser, installing or long Rust suites.
check: $(MODULE)
	@scripts/setup.sh lint
	cargo fmt --all --check
	cargo test --locked --lib
	npm run lint
	npm run typecheck
	npm test -- --project quick

# Lints, type checks and every test.
test: lint build
	cargo test --locked
	@scripts/setup.sh browser firefox
	npm test

# pkg/, www/dist/ and target/release/latticewalk.
build: site program

# The speed table.
bench: $(MODULE) program
	node benches/run.mjs

# Every reader of files, for FUZZ_SECONDS each. It is no part of `test`.
FUZZ_SECONDS ?= 60
fuzz:
	@scripts/setup.sh fuzz
	.fuzz/run $(FUZZ_SECONDS) $(FUZZ_TARGETS)

# Whether Rust programs written against the last release still compile. It is no part of `test`.
LAST_RELEASE := c83aa43
semver:
	@scripts/setup.sh semver
	cargo semver-checks --package latticewalk --baseline-rev $(LAST_RELEASE) --release-type minor

site: $(MODULE) $(SMALL_MODULES)
	npm run build

program:
	cargo build --release --locked

lint: $(MODULE)
	@scripts/setup.sh wasm lint python workflows
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --package latticewalk-fuzz --no-default-features -- -D warnings
	cargo clippy --locked --lib --target wasm32-unknown-unknown -- -D warnings
	npm run lint
	npm run typecheck
	@# A contributor may lack Python or actionlint. CI may not.
	if [ -n "$$CI" ] || command -v actionlint >/dev/null; then actionlint; fi
	if [ -n "$$CI" ] || command -v ruff >/dev/null; then ruff check --quiet && mypy; fi

$(MODULE): $(SOURCES) | $(NODE_MODULES)
	@scripts/setup.sh wasm
	wasm-pack build --release --target web $(WASM_PACK_FLAGS) -- --locked

$(QUICK_MODULE): $(SOURCES) | $(NODE_MODULES)
	@scripts/setup.sh bindgen
	cargo rustc --locked --lib --crate-type cdylib --profile quick --target wasm32-unknown-unknown
	wasm-bindgen --target web --out-dir $(@D) target/wasm32-unknown-unknown/quick/latticewalk.wasm

target/modules/%/latticewalk_bg.wasm: $(SOURCES) | $(NODE_MODULES)
	@scripts/setup.sh wasm
	wasm-pack build --release --target web --no-pack --no-typescript --out-dir $(@D) $(WASM_PACK_FLAGS) \
		-- --locked --no-default-features --features "$(FEATURES_$*)"

$(NODE_MODULES): package.json package-lock.json
	@scripts/setup.sh node
