package verilog

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"dualplace/internal/source"
	"dualplace/lefdef"
)

const mempool = "mempool_tile_sky130"

func mempoolText(b *testing.B) string {
	return must(source.Load(b.Context(), filepath.Join(suite, mempool, "netlist.v.gz")))(b).Text
}

// BenchmarkAgainstOpenROAD reports our time as a share of that of read_verilog and link_design.
func BenchmarkAgainstOpenROAD(b *testing.B) {
	lefs := suiteLEFs(b, mempool)
	library, path := must(lefdef.ReadLEF(b.Context(), lefs...))(b), write(b, "netlist.v", mempoolText(b))
	printed := openROAD(b, lefs, fmt.Sprintf("puts [time {read_verilog %s; link_design mempool_tile_wrap}]", path))
	theirs := must(strconv.ParseFloat(regexp.MustCompile(`(\d+) microseconds`).FindStringSubmatch(printed)[1], 64))(b)
	for b.Loop() {
		read(b, library, path)
	}
	b.ReportMetric(theirs/1e6, "openroad-s")
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/theirs, "ours/openroad")
}

// BenchmarkCopies gives each copy modules of its own, so that the text grows with the design.
func BenchmarkCopies(b *testing.B) {
	library, one := must(lefdef.ReadLEF(b.Context(), suiteLEFs(b, mempool)...))(b), mempoolText(b)
	for _, copies := range []int{1, 10} {
		b.Run(strconv.Itoa(copies), func(b *testing.B) {
			var text, top strings.Builder
			for i := range copies {
				var renamed []string
				for _, found := range regexp.MustCompile(`\nmodule\s+(\w+)`).FindAllStringSubmatch(one, -1) {
					for _, after := range []string{" ", "(", "\n"} {
						renamed = append(renamed, " "+found[1]+after, fmt.Sprintf(" %s_copy%d%s", found[1], i, after))
					}
				}
				text.WriteString(strings.NewReplacer(renamed...).Replace(one))
				fmt.Fprintf(&top, "mempool_tile_wrap_copy%d t%[1]d (.clk_i(clk));\n", i)
			}
			path := write(b, "copies.v", text.String()+"module top(input clk);\n"+top.String()+"endmodule\n")
			b.SetBytes(int64(text.Len()))
			b.ReportAllocs()
			text.Reset()
			for b.Loop() {
				b.ReportMetric(float64(len(read(b, library, path).Components)), "instances")
			}
		})
	}
}
