// Package crossing tests that the features hold together. Each seed draws a small design and a mix of features, writes
// its files, and runs the commands of package flow on them. properties_test.go has what must hold whatever the mix.
package crossing

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
)

var (
	seeds   = flag.Int("seeds", 75, "how many seeds to try")
	first   = flag.Int("first", 0, "the first seed")
	without = flag.String("without", "", "features to take out of each mix, with commas between them; the rest of the design stays")
	files   = flag.String("files", "", "a folder in which to keep each seed's files, with a settings.json for the command line")
)

func TestFeaturesHoldTogether(t *testing.T) {
	// The designs are so small that the collector would take a fifth of the time.
	defer debug.SetGCPercent(debug.SetGCPercent(1000))
	for seed := *first; seed < *first+*seeds; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := drawMix(seed, strings.Split(*without, ","))
			defer func() {
				if cause := recover(); cause != nil {
					t.Errorf("panic: %v\n%s", cause, debug.Stack())
				}
				if t.Failed() {
					t.Logf("seed %d mixes: %s\nreplay: go test ./flow/internal/crossing -first %[1]d -seeds 1 -files /tmp/crossing [-without FEATURE,...]", seed, m)
				}
			}()
			newTrial(t, drawDesign(m), folderOf(t, seed)).run()
		})
	}
}

func folderOf(t *testing.T, seed int) string {
	if *files == "" {
		return t.TempDir()
	}
	folder := filepath.Join(*files, fmt.Sprint(seed))
	if err := os.MkdirAll(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	return folder
}
