CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ficha
GOLANGCI := $(CACHE)/tools/golangci-lint-v2.15.0/golangci-lint
export GOFLAGS += -trimpath -buildvcs=false

.PHONY: build test lint

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/ficha
	go build -o bin/ $(filter-out ./cmd/ficha,$(wildcard ./cmd/ficha*))

test: build
	go test ./...

lint:
	test -z "$$(gofmt -l .)"
	go vet -tags fleet ./...
	$(GOLANGCI) run
