VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64
GOLANGCI_LINT ?= $(shell command -v golangci-lint || echo "$$(go env GOPATH)/bin/golangci-lint")
MYPY ?= mypy
SUITE ?= ../shared/bench
DEPTH ?= route

BUILD = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)'
# The go tool's ./... leaves out testdata.
PACKAGES = ./... ./testdata/example
PYTHON_SOURCES = $(shell git ls-files '*.py' | grep -Ev '(^|/)(tests?|testdata)/|(^|/)test_[^/]*$$|_test\.py$$')

.PHONY: build example test lint bench dist clean

build:
	$(BUILD) -o bin/dualplace ./plugin/cmd/dualplace

example: build
	go run ./testdata/example build/example
	bin/dualplace place --lef 'build/example/*.lef' --def build/example/floorplan.def --halo 5 --style banks \
		--lib 'build/example/*.lib' --sdc build/example/constraint.sdc \
		--out build/placed.def --image build/placed.png --report build/placed.html

test:
	go test $(PACKAGES)

lint:
	go vet $(PACKAGES)
	$(GOLANGCI_LINT) run $(PACKAGES)
	$(MYPY) --disallow-untyped-defs --ignore-missing-imports $(PYTHON_SOURCES)

bench: build
	python3 tools/bench.py $(SUITE) $(DESIGNS) --depth $(DEPTH)

dist: build
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=dualplace-$(VERSION)-$$platform; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} $(BUILD) -o dist/$$name/dualplace ./plugin/cmd/dualplace; \
		bin/dualplace plugin export dist/$$name/plugin; \
		go run ./testdata/example dist/$$name/example; \
		cp -R LICENSE README.md docs dist/$$name; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done

clean:
	rm -rf bin build dist
