package liberty

import (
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
	// other is a variable that the timer does not follow. Tables are read at its first point.
	other
)

var variables = map[string]variable{
	"input_net_transition": fromSlew, "input_transition_time": fromSlew, "related_pin_transition": fromSlew,
	"constrained_pin_transition": toSlew, "total_output_net_capacitance": load,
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
				v = other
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

// readTable converts the axes to the circuit's units, and the values by scale.
func (r *cellReader) readTable(scale float64) *circuit.Table {
	start := r.statementOffset()
	axes, known := r.header.templates[r.value()]
	if !known {
		r.Failf(start, "found the table template %s, expected one that a lu_table_template defines", lex.Quote(r.value()))
	}
	var values []float32
	for name := range r.body() {
		switch name {
		case "index_1", "index_2", "index_3":
			axes[axisOf(name)].points = r.numbers()
		case "values":
			values = r.numbers()
		}
	}
	t := &circuit.Table{X: []float32{0}, Y: []float32{0}}
	// A lone value holds everywhere, whatever the template.
	if len(values) == 1 {
		axes = template{}
	}
	// The values are in row-major order. The strides are the distances between neighbours along X and along Y.
	size := 1
	xStride := 0
	yStride := 0
	for i := len(axes) - 1; i >= 0; i-- {
		axis := axes[i]
		switch axis.variable {
		case absent:
			continue
		case fromSlew:
			t.X, xStride = r.scaleAxis(axis.points, r.slewUnit, start), size
		case toSlew:
			t.Y, yStride = r.scaleAxis(axis.points, r.slewUnit, start), size
		case load:
			t.Y, yStride = r.scaleAxis(axis.points, r.header.Capacitance, start), size
		}
		size = min(size*len(axis.points), 1<<32)
	}
	if size != len(values) || size == 0 {
		r.Failf(start, "found a table of %d values, expected the %d that its indices make", len(values), max(size, 1))
	}
	if r.Err() != nil {
		return nil
	}
	t.Values = make([]float32, 0, len(t.X)*len(t.Y))
	for i := range t.X {
		for j := range t.Y {
			t.Values = append(t.Values, scaleAndClamp(values[i*xStride+j*yStride], scale))
		}
	}
	return t
}

// scaleAxis converts the index points of an axis to the circuit's units, and checks that they increase.
func (r *cellReader) scaleAxis(points []float32, scale float64, offset int) []float32 {
	const maxPoints, minStep = 256, 1e-9
	if len(points) > maxPoints {
		r.Failf(offset, "found a table index of %d points, expected at most %d", len(points), maxPoints)
	}
	scaled := make([]float32, len(points))
	for i, p := range points {
		scaled[i] = scaleAndClamp(p, scale)
		if i > 0 && scaled[i]-scaled[i-1] < minStep {
			r.Failf(offset, "found a table index with %g after %g, expected rising numbers", p, points[i-1])
		}
	}
	return scaled
}

// scaleAndClamp converts a value to another unit, and clamps it to maxMagnitude.
func scaleAndClamp[F float32 | float64](value F, scale float64) float32 {
	return float32(min(max(float64(value)*scale, -maxMagnitude), maxMagnitude))
}
