# Whatever Go is installed fetches this one and runs it. docs/testing.md says why, and how to move the pin.
export GOTOOLCHAIN := go$(shell cat .go-version)

GOLANGCI_VERSION := v2.15.0
GOLANGCI := .tools/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
BIN := node_modules/.bin
TS := node --import tsx
WASM_ENV := GOOS=js GOARCH=wasm

# Folders are listed too, so that deleting a file causes a rebuild.
GO_SOURCES = .go-version $(WASM_MOD) $(shell find engine wasm -name testdata -prune -o ! -name '*_test.go' -print)
CLI_SOURCES := $(shell find tutorials \( -name testdata -o -name lessons \) -prune -o ! -name '*_test.go' -print)
WEB_SOURCES := package-lock.json tsconfig.json LICENSE $(shell find web/src web/types web/build tutorials/lessons docs)

.PHONY: run dist bench profile test quick lint lint-go lint-web format test-go test-node test-browser differential packages prepare clean
.DELETE_ON_ERROR:

run: dist
	@$(TS) web/build/serve.ts

dist: dist/engine.js

# shlex imports fmt only to word errors that kvplay never shows, and fmt would bring reflect, os and time into the core.
# So the modules are linked with a copy of shlex that calls errors.New there.
SHLEX := github.com/google/shlex
WASM_MOD := .tools/wasm/go.mod
$(WASM_MOD): go.mod go.sum Makefile
	@go mod download $(SHLEX)
	@mkdir -p $(@D)/shlex
	@sed -e 's/"fmt"/"errors"/' -e 's/fmt\.Errorf(\("[^"]*"\).*)/errors.New(\1)/' \
		"$$(go list -m -f '{{.Dir}}' $(SHLEX))/shlex.go" > $(@D)/shlex/shlex.go
	@echo 'module $(SHLEX)' > $(@D)/shlex/go.mod
	@cp go.mod go.sum $(@D)
	@go mod edit -replace $(SHLEX)=./$(@D)/shlex $@

# Inlining costs more bytes than it saves time in these packages.
NO_INLINING := kvplay/engine/example/... kvplay/engine/packs/...
# The compiler inlines more along the paths that this profile shows to be hot. `make profile` records it again.
PROFILE := wasm/commands.pprof
BUILD_WASM = $(WASM_ENV) go build -modfile=$(WASM_MOD) -trimpath -buildvcs=false -pgo=$(PROFILE) $(foreach p,$(NO_INLINING),-gcflags=$(p)=-l) -tags='$(TAGS)'

# `make -B dist DEBUG=1` keeps what tracebacks and profiles need: the names of functions, and their lines.
ifdef DEBUG
link = $(BUILD_WASM) -o $@ $(1) && touch $@
else
link = $(BUILD_WASM) -ldflags='-s -w' -o $@.linked $(1) && go run ./wasm/shrink $@.linked $@ && rm $@.linked
endif

dist/kvplay-full.wasm: TAGS := full
dist/kvplay.wasm dist/kvplay-full.wasm: $(GO_SOURCES) Makefile
	$(call link,./wasm)

dist/cli.wasm: $(GO_SOURCES) $(CLI_SOURCES) Makefile
	$(call link,./tutorials/cmd/kvplay)

dist/wasm_exec.js: dist/kvplay.wasm
	cat "$$(go env GOROOT)/lib/wasm/wasm_exec.js" > $@

PACKED := $(foreach name,kvplay kvplay-full,dist/$(name).wasm.gz dist/$(name).wasm.br)
$(PACKED): web/build/pack.ts | packages

dist/%.wasm.gz dist/%.wasm.br: dist/%.wasm
	$(TS) web/build/pack.ts $<.gz $<.br

# Stands for every file that the bundler writes.
dist/engine.js: dist/kvplay.wasm dist/kvplay-full.wasm $(PACKED) dist/cli.wasm dist/wasm_exec.js $(WEB_SOURCES) | packages
	$(TS) web/build/build.ts

# `make bench ONLY="start speed" ROUNDS=3` runs a part. docs/performance.md has the other options.
bench: dist
	@.ci/need chromium
	@.ci/need redis-server
	$(WASM_ENV) go build -trimpath -buildvcs=false -ldflags='-s -w' -o .tools/bench/empty.wasm ./web/bench/empty
	@$(TS) web/bench/main.ts $(ONLY)

profile:
	@mkdir -p .tools
	go test ./engine -trimpath -run=- -bench=Commands -benchtime=5s -cpuprofile=.tools/cpu.prof -o .tools/engine.test
	go tool pprof -proto -output=$(PROFILE) .tools/engine.test .tools/cpu.prof

test: lint test-go test-node test-browser

SLOW_PACKAGES := /differential|/fuzz|/packs/lua$$|/shrink
quick: packages
	go test $$(go list ./... | grep -Ev '$(SLOW_PACKAGES)')
	$(TS) --test web/test/unit/*.test.ts

lint: lint-go lint-web

lint-go: $(GOLANGCI)
	$(GOLANGCI) run ./...
	$(WASM_ENV) $(GOLANGCI) run ./wasm/... ./tutorials/cmd/... ./web/bench/...
	$(WASM_ENV) $(GOLANGCI) run --build-tags=full ./wasm/...

lint-web: packages
	$(BIN)/biome ci --error-on-warnings .
	$(BIN)/tsc

format: $(GOLANGCI) packages
	$(GOLANGCI) fmt
	$(BIN)/biome check --write .

test-go:
	@.ci/need redis-server
	go test ./...
	@# go test does not show why it skipped a test.
	@go test ./engine/differential -v -run '^TestTheServerIsKnown$$' | grep redis-server >&2 || true

COMMANDS := 1000000
SEED := 0
differential:
	@.ci/need redis-server
	go test ./engine/differential -v -count=1 -timeout=0 -run AgainstRedis -commands $(COMMANDS) -seed $(SEED)

test-node: dist
	$(TS) --test web/test/unit/*.test.ts web/test/node/*.test.ts

test-browser: dist
	@.ci/need chromium
	@.ci/need hugo
	$(BIN)/playwright test

# npm runs this after an install in a checkout, for an install from git, and before it packs. It may be in the middle
# of installing the packages, so they are installed here only if there are none.
prepare:
	@test -d node_modules/esbuild || $(MAKE) packages
	@$(MAKE) --no-print-directory --old-file=packages dist

# Compares contents rather than times, since switching branches touches the lock file without changing it.
# Scripts are off so that npm does not call make again.
packages:
	@cmp -s package-lock.json node_modules/.installed || \
		{ npm ci --ignore-scripts --include=dev --no-audit --no-fund && cp package-lock.json node_modules/.installed; }

$(GOLANGCI):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

clean:
	rm -rf dist test-results
