package lefdef

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// publicFiles is a folder of public LEF and DEF files that stands beside the checkout.
const publicFiles = "../../shared"

func TestPublicFilesHaveTheCountsOfTheirIndex(t *testing.T) {
	folder := filepath.Join(publicFiles, "syntax")
	index, err := os.ReadFile(filepath.Join(folder, "INDEX.tsv"))
	if err != nil {
		t.Skip("no public files:", err)
	}
	table := csv.NewReader(bytes.NewReader(index))
	table.Comma, table.LazyQuotes = '\t', true
	rows, err := table.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			path := filepath.Join(folder, row[0])
			var got string
			if strings.Contains(row[0], ".def") {
				design, err := ReadDEF(t.Context(), path)
				if err != nil {
					t.Fatal(err)
				}
				t.Log(design.Warnings)
				got = fmt.Sprint(len(design.Components), len(design.Nets), len(design.Pins), " -")
			} else {
				library, err := ReadLEF(t.Context(), path)
				if err != nil {
					t.Fatal(err)
				}
				t.Log(library.Warnings)
				got = fmt.Sprint("- - - ", len(library.Masters))
			}
			if want := strings.Join(row[2:6], " "); got != want {
				t.Errorf("components, nets, pins, masters: got %s, want %s", got, want)
			}
		})
	}
}

// BenchmarkPublicDesigns reads the LEFs and the gzipped DEF of each design, and writes the DEF.
func BenchmarkPublicDesigns(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(publicFiles, "bench", "*", "floorplan.def.gz"))
	if len(paths) == 0 {
		b.Skip("no public designs")
	}
	for _, path := range paths {
		lefs, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "lef", "*"))
		b.Run(filepath.Base(filepath.Dir(path)), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := ReadLEF(b.Context(), lefs...); err != nil {
					b.Fatal(err)
				}
				design, err := ReadDEF(b.Context(), path)
				if err != nil {
					b.Fatal(err)
				}
				if err := design.Write(io.Discard, []Move{{}}); err != nil {
					b.Fatal(err)
				}
				b.SetBytes(int64(len(design.source.Text)))
			}
		})
	}
}
