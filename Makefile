VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64
GOLANGCI_LINT ?= $(shell command -v golangci-lint || echo "$$(go env GOPATH)/bin/golangci-lint")
MYPY ?= mypy
QEMU ?= qemu-aarch64
SUITE ?= ../shared/bench
DEPTH ?= route

BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
# The go tool's ./... leaves out testdata.
PACKAGES = ./... ./testdata/example
EXAMPLE = --lef 'build/example/*.lef' --def build/example/floorplan.def --halo 5 --style banks \
	--lib 'build/example/*.lib' --sdc build/example/constraint.sdc
PYTHON_SOURCES = $(shell git ls-files '*.py' | grep -Ev '(^|/)(tests?|testdata)/|(^|/)test_[^/]*$$|_test\.py$$')

.PHONY: build example example-arm64 test race purego lint bench dist clean

build:
	$(BUILD) -o bin/dualplace ./plugin/cmd/dualplace

example: build
	go run ./testdata/example build/example
	bin/dualplace place $(EXAMPLE) --out build/placed.def --image build/placed.png --report build/placed.html

# Emulation is slow, hence the least effort. The native binary judges the result.
example-arm64: build
	go run ./testdata/example build/example
	GOOS=linux GOARCH=arm64 $(BUILD) -o build/dualplace-arm64 ./plugin/cmd/dualplace
	$(QEMU) build/dualplace-arm64 place $(EXAMPLE) --effort 1 --out build/placed-arm64.def --image build/placed-arm64.png
	bin/dualplace check --lef 'build/example/*.lef' --def build/placed-arm64.def --halo 5

test:
	go test $(PACKAGES)

# The race detector is some ten times slower, so it gets the tests that start goroutines.
race:
	go test -race ./lefdef ./internal/parallel ./internal/pipe ./internal/draft ./flow/internal/console ./flow/internal/output
	go test -race -run 'Thread|Goroutine|Interrupt|Cancel|LimitOfWork' ./flow ./flow/internal/liberty ./placer ./placer/internal/legal \
		./placer/internal/trial

# Only the placer depends on this tag.
purego:
	go test -tags purego ./placer/...

lint:
	go vet $(PACKAGES)
	$(GOLANGCI_LINT) run $(PACKAGES)
	$(MYPY) --disallow-untyped-defs --ignore-missing-imports $(PYTHON_SOURCES)

bench: build
	python3 tools/bench.py $(SUITE) $(DESIGNS) --depth $(DEPTH)

# The plugins of an archive find its binary by a relative path, wherever it is unpacked.
dist: build
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=dualplace-$(VERSION)-$$platform; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} $(BUILD) -o dist/$$name/dualplace ./plugin/cmd/dualplace; \
		bin/dualplace plugin export dist/$$name/plugin; \
		printf '%s\n' $(VERSION) ../../dualplace >dist/$$name/plugin/openroad/exporter.txt; \
		printf '%s\n' $(VERSION) ../../../dualplace >dist/$$name/plugin/librelane/librelane_plugin_dualplace/exporter.txt; \
		python3 tools/build_wheel.py dist/$$name/dualplace $(VERSION) $$platform dist; \
		go run ./testdata/example dist/$$name/example; \
		cp -R LICENSE README.md CONTRIBUTING.md docs dist/$$name; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done

clean:
	rm -rf bin build dist
