# Every target installs what it needs, and skips what is already there.
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ficha
PREFIX ?= /usr/local
DIST ?= dist
SCRIPTS := internal/scripts
PACKAGES := $(if $(SKIP_PACKAGES),true,$(SCRIPTS)/packages.sh)

GOLANGCI_VERSION := v2.15.0
MINIO_VERSION := v0.0.0-20260212201848-7aac2a2c5b7c
TYPESCRIPT_VERSION := 5.9.3
DOCKERFILE_UTILS_VERSION := 0.16.3
GOLANGCI := $(CACHE)/tools/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
MINIO := $(CACHE)/tools/minio-$(lastword $(subst -, ,$(MINIO_VERSION)))/minio
TSC := $(CACHE)/tools/typescript-$(TYPESCRIPT_VERSION)/node_modules/.bin/tsc
DOCKERFILE_LINT := $(CACHE)/tools/dockerfile-utils-$(DOCKERFILE_UTILS_VERSION)/node_modules/.bin/dockerfile-utils

# All checkouts and targets share one compilation of gocv and dlib, which runs on any AVX2 machine.
export GOFLAGS += -trimpath -buildvcs=false
export CXX := $(CACHE)/tools/cxx
export GOAMD64 := v1
export FICHA_MINIO := $(MINIO)
export FICHA_DOCKERFILE_LINT := $(DOCKERFILE_LINT)

# Only the executables beside ficha use cgo. Keeping it off for the rest compiles their dependencies once, not twice.
export CGO_ENABLED := 1
PURE := CGO_ENABLED=0
CGO_PACKAGES := $(addsuffix /...,$(wildcard ./cmd/ficha-*))
PURE_PACKAGES := ./cmd/ficha $(addsuffix ...,$(filter-out ./bin/ ./cmd/ ./demo/ ./dist/ ./docker/ ./docs/,$(wildcard ./*/)))

.PHONY: build toolchain models demo test test-fleet test-tools lint bench fuzz install deb linter minio clean
.NOTPARALLEL:

build: toolchain models
	$(PURE) go build -o bin/ ./cmd/ficha
	go build -o bin/ $(wildcard ./cmd/ficha-*)

toolchain: $(CXX)
	@$(PACKAGES) build npm

$(CXX): $(SCRIPTS)/cxx
	@cmp -s $< $@ || install -D $< $@

models: toolchain
	@$(SCRIPTS)/models.sh $(CACHE)/models
	@mkdir -p bin && ln -sfn $(CACHE)/models bin/models

demo: build
	@$(SCRIPTS)/demo.sh

test-tools: build
	@$(PACKAGES) test
	@test -d "$(FICHA_CORPUS)" || echo "FICHA_CORPUS does not name the folder of real data, so the tests that need it will be skipped."

test: test-tools
	$(PURE) go test -count=1 -timeout 20m $(PURE_PACKAGES)
	go test -count=1 -timeout 20m $(CGO_PACKAGES)

test-fleet: test-tools $(MINIO) $(DOCKERFILE_LINT)
	@$(PACKAGES) fleet
	$(PURE) go test -count=1 -timeout 20m -p 1 -tags fleet -run '^TestFleet' $(sort $(dir $(shell grep -rl --include='*_test.go' '^func TestFleet' .)))

bench: test-tools
	go test -timeout 60m -p 1 -run '^$$' -bench '$(or $(BENCH),.)' $(sort $(dir $(shell grep -rl --include='*_test.go' '^func Benchmark' .)))

fuzz: test-tools
	$(PURE) $(SCRIPTS)/fuzz.sh $(or $(FUZZTIME),10m) '$(or $(FUZZ),.)'

lint: toolchain $(GOLANGCI) $(TSC)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "Run gofmt on: $$unformatted"; exit 1; }
	$(PURE) go vet -tags fleet $(PURE_PACKAGES)
	go vet -tags fleet $(CGO_PACKAGES)
	$(PURE) $(GOLANGCI) run $(PURE_PACKAGES)
	$(GOLANGCI) run $(CGO_PACKAGES)
	$(TSC) --checkJs -p enroll/web

$(GOLANGCI):
	GOBIN=$(@D) $(PURE) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

$(MINIO):
	GOBIN=$(@D) $(PURE) go install github.com/minio/minio@$(MINIO_VERSION)

npm-tool = npm install --silent --no-audit --no-fund --ignore-scripts --prefix $(CACHE)/tools/$(1)-$(2) $(1)@$(2)

$(TSC): | toolchain
	$(call npm-tool,typescript,$(TYPESCRIPT_VERSION))

$(DOCKERFILE_LINT): | toolchain
	$(call npm-tool,dockerfile-utils,$(DOCKERFILE_UTILS_VERSION))

install: build
	internal/packaging/install.sh "$(DESTDIR)" "$(PREFIX)"

deb: build
	internal/packaging/deb.sh "$(DIST)"

linter: $(GOLANGCI)

minio: $(MINIO)
	@echo $(MINIO)

clean:
	rm -rf bin dist demo
