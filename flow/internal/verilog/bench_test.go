package verilog

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"dualplace/internal/source"
	"dualplace/lefdef"
)

const mempool = "mempool_tile_sky130"

func mempoolText(b *testing.B) string {
	return must(source.Load(b.Context(), filepath.Join(suite, mempool, "netlist.v.gz")))(b).Text
}

// processorTime is in seconds, for syscall.RUSAGE_SELF or RUSAGE_CHILDREN. Other work on the machine changes it little.
func processorTime(b *testing.B, who int) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(who, &usage); err != nil {
		b.Fatal(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// timeReading reports and returns the processor time of one reading.
func timeReading(b *testing.B, library *lefdef.Library, path string) float64 {
	seconds, instances := 0.0, 0
	for b.Loop() {
		// Each reading pays for fresh pages, as that of a new process does.
		debug.FreeOSMemory()
		start := processorTime(b, syscall.RUSAGE_SELF)
		instances = len(read(b, library, path).Components)
		seconds += processorTime(b, syscall.RUSAGE_SELF) - start
	}
	seconds /= float64(b.N)
	b.ReportMetric(seconds, "cpu-s")
	b.ReportMetric(float64(instances), "instances")
	return seconds
}

// BenchmarkAgainstOpenROAD reports our time as a share of that of read_verilog and link_design.
func BenchmarkAgainstOpenROAD(b *testing.B) {
	lefs := suiteLEFs(b, mempool)
	library, path := must(lefdef.ReadLEF(b.Context(), lefs...))(b), write(b, "netlist.v", mempoolText(b))
	timeOf := func(script string) float64 {
		start := processorTime(b, syscall.RUSAGE_CHILDREN)
		openROAD(b, lefs, script)
		return processorTime(b, syscall.RUSAGE_CHILDREN) - start
	}
	theirs := timeOf("read_verilog "+path+"\nlink_design mempool_tile_wrap") - timeOf("")
	b.ReportMetric(timeReading(b, library, path)/theirs, "ours/openroad")
}

// BenchmarkCopies gives each copy modules of its own, so that the text grows with the design.
func BenchmarkCopies(b *testing.B) {
	library, one := must(lefdef.ReadLEF(b.Context(), suiteLEFs(b, mempool)...))(b), mempoolText(b)
	modules := regexp.MustCompile(`\nmodule\s+([^\s(]+)`).FindAllStringSubmatch(one, -1)
	for _, copies := range []int{1, 10} {
		b.Run(strconv.Itoa(copies), func(b *testing.B) {
			var text, top strings.Builder
			for i := range copies {
				var renamed []string
				for _, found := range modules {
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
			timeReading(b, library, path)
		})
	}
}
