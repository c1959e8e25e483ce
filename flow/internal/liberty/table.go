package liberty

import (
	"cmp"
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/lex"
)

// variable is what a table's axis measures.
type variable uint8

const (
	absent variable = iota
	// fromSlew is the slew at the related pin, and toSlew that at the constrained one.
	fromSlew
	toSlew
	load
	// The timer models neither the load of another output nor an unsupported variable. Such an axis is read at its first point.
	otherLoad
	unsupported
)

var variables = map[string]variable{
	"input_net_transition": fromSlew, "input_transition_time": fromSlew, "related_pin_transition": fromSlew,
	"constrained_pin_transition": toSlew, "total_output_net_capacitance": load, "related_out_total_output_net_capacitance": otherLoad,
}

// template is a lu_table_template: the variable and the index points of up to three axes.
type template [3]struct {
	variable variable
	points   []float32
}

func (r *reader) readTemplate() template {
	var t template
	for name := range r.body() {
		switch name {
		case "variable_1", "variable_2", "variable_3":
			v, known := variables[r.value()]
			if !known {
				v = unsupported
			}
			t[axisOf(name)].variable = v
		case "index_1", "index_2", "index_3":
			t[axisOf(name)].points = r.numbers()
		}
	}
	return t
}

// axisOf returns 0 for index_1 or variable_1, and so on.
func axisOf(name string) byte { return name[len(name)-1] - '1' }

// readTable converts the axes to the circuit's units, and the values by scale. It is nil for a table that is skipped.
func (r *cellReader) readTable(scale float64) *circuit.Table {
	start := r.statementOffset()
	axes, known := r.header.templates[r.value()]
	if !known {
		r.Warnings.Addf(start, "skipped a table, since no lu_table_template defines %s", lex.Quote(r.value()))
		return nil
	}
	var values []float32
	var rowEnds []int
	for name := range r.body() {
		switch name {
		case "index_1", "index_2", "index_3":
			axes[axisOf(name)].points = r.numbers()
		case "values":
			values, rowEnds = r.rows()
		}
	}
	// A lone value holds everywhere, whatever the template.
	if len(values) == 1 {
		axes = template{}
	}
	t := &circuit.Table{X: []float32{0}, Y: []float32{0}}
	// The values are in row-major order. The offsets are those of the points of X and of Y in them.
	xOffsets, yOffsets := []int{0}, []int{0}
	size, columns := 1, 0
	for _, axis := range slices.Backward(axes[:]) {
		switch axis.variable {
		case absent:
			continue
		case fromSlew:
			t.X, xOffsets = r.scaleAxis(axis.points, r.slewUnit, size, start)
		case toSlew:
			t.Y, yOffsets = r.scaleAxis(axis.points, r.slewUnit, size, start)
		case load:
			t.Y, yOffsets = r.scaleAxis(axis.points, r.header.Capacitance, size, start)
		case unsupported:
			r.Warnings.Addf(start, "found a table over a variable that is no slew and no load; it is read at its first point")
		}
		size = min(size*len(axis.points), 1<<32)
		columns = cmp.Or(columns, len(axis.points))
	}
	if size == 0 || len(values) == 0 {
		r.Warnings.Addf(start, "skipped a table that lacks its values or an index")
		return nil
	}
	if size != len(values) && r.spend(start, arcCost*size) {
		r.Warnings.Addf(start, "found a table of %d values, expected the %d that its indices make; rows are cut, or filled with 0", len(values), size)
		values = fitRows(values, rowEnds, size, max(columns, 1))
	}
	if r.Err() != nil {
		return nil
	}
	t.Values = make([]float32, 0, len(t.X)*len(t.Y))
	for _, x := range xOffsets {
		for _, y := range yOffsets {
			t.Values = append(t.Values, scaleAndClamp(values[x+y], scale))
		}
	}
	return t
}

// fitRows makes size values in rows of this many columns, as OpenSTA does from a table of another shape.
func fitRows(values []float32, rowEnds []int, size, columns int) []float32 {
	fitted := make([]float32, size)
	start := 0
	for row, end := range rowEnds[:min(len(rowEnds), size/columns)] {
		copy(fitted[row*columns:][:columns], values[start:end])
		start = end
	}
	return fitted
}

// scaleAxis converts the index points of an axis to the circuit's units, and leaves out those that do not rise. offsets
// locates the others in the values, where neighbours are stride apart.
func (r *cellReader) scaleAxis(points []float32, scale float64, stride, at int) (scaled []float32, offsets []int) {
	const maxPoints, minStep = 256, 1e-9
	if len(points) > maxPoints {
		r.Failf(at, "found a table index of %d points, expected at most %d", len(points), maxPoints)
	}
	scaled, offsets = make([]float32, 0, len(points)), make([]int, 0, len(points))
	for i, p := range points {
		point := scaleAndClamp(p, scale)
		if i > 0 && point-scaled[len(scaled)-1] < minStep {
			r.Warnings.Addf(at, "skipped the point %g of a table's index, which must rise", p)
			continue
		}
		scaled, offsets = append(scaled, point), append(offsets, i*stride)
	}
	return scaled, offsets
}

// scaleAndClamp converts a value to another unit, and clamps it to maxMagnitude.
func scaleAndClamp[F float32 | float64](value F, scale float64) float32 {
	return float32(min(max(float64(value)*scale, -maxMagnitude), maxMagnitude))
}
