package liberty

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func repeated(format string, count int) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i)))
	}
	return text.String()
}

// multiplying are the cells of libraries whose little text asks for minutes of work.
func multiplying() map[string]string {
	const bus = "bus (D) { bus_type : w; "
	cell := func(body string) string { return "cell (M) { " + body + "}" }
	return map[string]string{
		"buses":      cell(repeated(bus+"}", 5000)),
		"ranges":     cell(repeated("pin (D[4095:0]) {}", 5000)),
		"pins":       cell(bus + "}" + repeated("pin (D) {}", 20000)),
		"members":    cell(bus + "}" + repeated("bundle (B) { members (D); }", 20000)),
		"attributes": cell(bus + repeated("capacitance : 1;", 20000) + "}"),
		"groups":     cell(bus + repeated("timing () { related_pin : D; }", 5000) + "}"),
		"related":    cell(`pin (A) { timing () { related_pin : "` + repeated("D[4095:0] ", 5000) + `"; } }`),
		"functions":  cell(repeated(`pin (Y#) { function : "a#*b*c*d*e*f*g*h*i*j*k*l"; }`, 2000)),
		"cells":      repeated("cell (M#) { "+bus+"} }", 2000),
	}
}

func indexed(tb testing.TB, cells string) *Library {
	f := &file{path: "a.lib", text: "library (l) { type (w) { bit_width : 4096; }\n" + cells + "}"}
	if err := f.index(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return merge([]*file{f})
}

func TestRepeatsCountAgainstTheLimitOfWork(t *testing.T) {
	for name, cells := range multiplying() {
		l := indexed(t, cells)
		l.workLeft.Store(baseWork / 64)
		if _, err := l.Cells(t.Context(), l.Names()...); err == nil || !strings.HasPrefix(err.Error(), "a.lib:2") ||
			!strings.Contains(err.Error(), "limit of work") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnInterruptStopsTheReadingWithinACell(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, cells := range multiplying() {
		l := indexed(t, cells)
		if _, err := l.Cells(ctx, l.Names()...); !errors.Is(err, context.Canceled) || l.workLeft.Load() < baseWork/2 {
			t.Errorf("%s: got %v, with %d left", name, err, l.workLeft.Load())
		}
	}
}

func BenchmarkRefusal(b *testing.B) {
	for name, cells := range multiplying() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				l := indexed(b, cells)
				if _, err := l.Cells(b.Context(), l.Names()...); err == nil {
					b.Fatal("not refused")
				}
			}
		})
	}
}
