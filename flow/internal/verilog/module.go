package verilog

import (
	"fmt"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/internal/num"
	"dualplace/lefdef"
)

// module is a definition as it is written. Escaped names have lost their backslash.
type module struct {
	name string
	file *file
	// offset, here and in the types below, is the byte position in the file, for messages.
	offset int
	// parseError is the error that ended the parsing of this module, or nil.
	parseError *lex.Remark

	signals   []signal
	ports     []connection
	instances []instance
	assigns   []assign
	// instanceNames is kept only if the module has an array, whose elements must not take one of these names.
	instanceNames map[string]struct{}
	// connections holds the connections of all instances, and terms the terms of all expressions.
	connections []connection
	terms       []term
}

func (m *module) isEmpty() bool { return m.parseError == nil && len(m.instances)+len(m.assigns) == 0 }

func (m *module) errorf(offset int, format string, args ...any) error {
	return m.file.diagnostic(lex.Remark{Offset: offset, Message: fmt.Sprintf(format, args...)})
}

// signal is a wire or a bus.
type signal struct {
	name string
	bitRange
	// direction is INPUT, OUTPUT or INOUT, as in DEF, and empty unless the signal is a port.
	direction     string
	bus, declared bool
	use           lefdef.Use
}

// bitRange runs from the left index to the right one, up or down.
type bitRange struct{ left, right int32 }

func (r bitRange) width() int { return num.Abs(int(r.left)-int(r.right)) + 1 }

// index is the Verilog index of the nth bit from the left.
func (r bitRange) index(n int) int {
	if r.left > r.right {
		n = -n
	}
	return int(r.left) + n
}

// position is the inverse of index.
func (r bitRange) position(index int) (n int, inside bool) {
	return num.Abs(index - int(r.left)), int(min(r.left, r.right)) <= index && index <= int(max(r.left, r.right))
}

// span is a range of a module's connections or terms. An expression is a span of terms, from left to right.
type span struct{ start, end int32 }

// term is a whole signal, a part-select of it, or a run of equal bits of a constant.
type term struct {
	signal int32
	// bitRange is that of a part-select. A constantRun has only its width.
	bitRange
	kind termKind
}

type termKind uint8

const (
	wholeTerm termKind = iota
	sliceTerm
	constantRun
)

// connection is a port and its expression. The port is empty where connections go by order.
type connection struct {
	port  string
	terms span
}

type instance struct {
	name, master string
	connections  span
	offset       int
	// array is the range of an array of instances, or nil.
	array *bitRange
}

type assign struct {
	left, right span
	offset      int
}

// appendName spells a name as OpenROAD does: with a backslash before what would read as a bus bit or a hierarchy
// divider.
func appendName(to []byte, name string) []byte {
	for {
		i := strings.IndexAny(name, `[]/\`)
		if i < 0 {
			return append(to, name...)
		}
		to = append(append(to, name[:i]...), '\\', name[i])
		name = name[i+1:]
	}
}

// appendBit spells the nth bit from the left.
func (s *signal) appendBit(to []byte, n int) []byte {
	to = appendName(to, s.name)
	if !s.bus {
		return to
	}
	return append(strconv.AppendInt(append(to, '['), int64(s.index(n)), 10), ']')
}
