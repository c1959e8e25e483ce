package design

import (
	"fmt"
	"testing"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/settings"
	"dualplace/lefdef"
)

// BenchmarkBuild converts 0.9 million cells, each on a net of four pins, and 1,000 macros.
func BenchmarkBuild(b *testing.B) {
	const cells, macros = 900_000, 1000
	s := &settings.Settings{LEF: []string{"../../../testdata/small/tech.lef", "../../../testdata/small/cells.lef"}}
	library, err := inputs.ReadLibrary(b.Context(), s)
	if err != nil {
		b.Fatal(err)
	}
	def := lefdef.Design{
		UnitsPerMicron: 1000, Die: lefdef.Polygon{{}, {X: 1e7}, {X: 1e7, Y: 1e7}, {Y: 1e7}},
		MasterNames: []string{"INV", "RAM"}, PinNames: []string{"A", "D"},
	}
	for i := range int32(cells + macros) {
		def.Components = append(def.Components, lefdef.Component{Name: fmt.Sprint("u", i), Master: i / cells})
		def.Nets = append(def.Nets, lefdef.Net{Weight: 1, Connections: []lefdef.Connection{
			{Component: i, Pin: i / cells}, {Component: (i + 1) % cells}, {Component: (i + 30) % cells}, {Component: i * 7 % cells},
		}})
	}
	b.ReportAllocs()
	for b.Loop() {
		taken := def
		if _, err := Build(library, &taken, s, ToPlace); err != nil {
			b.Fatal(err)
		}
	}
}
