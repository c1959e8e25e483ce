package crossing

import (
	"slices"
	"testing"

	"dualplace/flow"
	"dualplace/lefdef"
)

// locate is where a box of a macro's master lies on the die.
func (d *design) locate(m flow.Instance, b box) box {
	w, h := d.masters[m.Master].width, d.masters[m.Master].height
	turn := func(x, y int) (int, int) {
		at := map[string][2]int{
			"N": {x, y}, "S": {w - x, h - y}, "FN": {w - x, y}, "FS": {x, h - y},
			"W": {h - y, x}, "E": {y, w - x}, "FW": {y, x}, "FE": {h - y, w - x},
		}[m.Orientation]
		return int(m.X) + at[0], int(m.Y) + at[1]
	}
	x0, y0 := turn(b.x0, b.y0)
	x1, y1 := turn(b.x1, b.y1)
	return box{min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)}
}

func (d *design) outline(m flow.Instance) box {
	return d.locate(m, box{0, 0, d.masters[m.Master].width, d.masters[m.Master].height})
}

// shutNets names the nets of a result that no wire can join, even with no other wire in its way.
func (t trial) shutNets(r result) (shut []string) {
	def, err := lefdef.ReadDEF(t.Context(), r.path)
	if err != nil {
		t.Fatal(err)
	}
	die := def.Die.Bounds()
	walls, pins := slices.Clone(t.metal), map[terminal]shape{}
	for _, m := range r.Instances {
		// The strips in which the pins lie are too narrow for a wire.
		for layer := 1; layer <= t.masters[m.Master].top; layer++ {
			walls = append(walls, shape{layer, t.outline(m)})
		}
		for name, pin := range t.masters[m.Master].pins {
			pins[terminal{m.Name, name}] = shape{pin.layer, t.locate(m, pin.box)}
		}
	}
	s := newSpace(box{int(die.X0), int(die.Y0), int(die.X1), int(die.Y1)}, walls)
	for _, n := range t.nets {
		var onMacros []shape
		for _, at := range n.terminals {
			if pin, ok := pins[at]; ok {
				onMacros = append(onMacros, pin)
			}
		}
		if len(n.terminals) > 1 && !s.joins(onMacros, len(onMacros) < len(n.terminals)) {
			shut = append(shut, n.name)
		}
	}
	return shut
}

// space is where the middle of a wire can be, cut into tiles along the edges of all walls. It asks for no spacing, no
// track and no direction, so what it cannot join, no router can.
type space struct {
	xs, ys []int
	// part numbers the connected parts from 1. A tile that is missing lies in a wall.
	part map[tile]int
}

type tile struct{ layer, x, y int }

func newSpace(die box, walls []shape) space {
	die = die.grown(-wireWidth / 2)
	s := space{xs: []int{die.x0, die.x1}, ys: []int{die.y0, die.y1}, part: map[tile]int{}}
	// One unit less, so that a gap of exactly a wire's width stays open.
	const reach = wireWidth/2 - 1
	for _, wall := range walls {
		b := wall.grown(reach)
		s.xs = append(s.xs, min(max(b.x0, die.x0), die.x1), min(max(b.x1, die.x0), die.x1))
		s.ys = append(s.ys, min(max(b.y0, die.y0), die.y1), min(max(b.y1, die.y0), die.y1))
	}
	slices.Sort(s.xs)
	slices.Sort(s.ys)
	s.xs, s.ys = slices.Compact(s.xs), slices.Compact(s.ys)
	for layer := 2; layer <= layers; layer++ {
		for x := range len(s.xs) - 1 {
			for y := range len(s.ys) - 1 {
				at := tile{layer, x, y}
				if !slices.ContainsFunc(walls, func(w shape) bool { return w.layer == layer && w.grown(reach).overlaps(s.box(at)) }) {
					s.part[at] = 0
				}
			}
		}
	}
	parts := 0
	for at := range s.part {
		parts++
		s.flood(at, parts)
	}
	return s
}

func (s space) box(at tile) box { return box{s.xs[at.x], s.ys[at.y], s.xs[at.x+1], s.ys[at.y+1]} }

func (s space) flood(at tile, part int) {
	if old, free := s.part[at]; !free || old != 0 {
		return
	}
	s.part[at] = part
	for _, step := range []int{-1, 1} {
		s.flood(tile{at.layer + step, at.x, at.y}, part)
		s.flood(tile{at.layer, at.x + step, at.y}, part)
		s.flood(tile{at.layer, at.x, at.y + step}, part)
	}
}

// touches reports whether a wire in the tile, or a via from it, can touch the pin.
func (s space) touches(at tile, pin shape) bool {
	if at.layer == pin.layer {
		return s.box(at).overlaps(pin.grown(wireWidth / 2))
	}
	return (at.layer == pin.layer+1 || at.layer == pin.layer-1) && s.box(at).overlaps(pin.box)
}

// joins reports whether one part of the space touches all the pins. If their net goes on to cells or IO pins, that
// part must have room for a cell, or reach the die's edge. Pins that abut need no wire.
func (s space) joins(pins []shape, goesOn bool) bool {
	if len(pins) == 2 && !goesOn && pins[0].layer == pins[1].layer && pins[0].grown(1).overlaps(pins[1].box) {
		return true
	}
	touched, open := map[int]uint{}, map[int]bool{}
	for at, part := range s.part {
		for i, pin := range pins {
			if s.touches(at, pin) {
				touched[part] |= 1 << i
			}
		}
		b := s.box(at)
		onEdge := at.x == 0 || at.y == 0 || at.x == len(s.xs)-2 || at.y == len(s.ys)-2
		open[part] = open[part] || !goesOn || onEdge || min(b.width(), b.height()) >= rowHeight
	}
	for part, isOpen := range open {
		if isOpen && touched[part] == 1<<len(pins)-1 {
			return true
		}
	}
	return false
}

func TestTheOracleTellsOpenPinsFromShutOnes(t *testing.T) {
	pin := shape{3, box{10000, 5000, 10200, 5200}}
	for _, c := range []struct {
		name     string
		gap, top int
		open     bool
	}{
		{"abutted", 0, 4, false},
		{"a gap narrower than a wire", wireWidth - 5, 4, false},
		{"a gap as wide as a wire", wireWidth, 4, true},
		{"abutted under a free layer", 0, 3, true},
	} {
		var walls []shape
		for layer := 1; layer <= c.top; layer++ {
			walls = append(walls, shape{layer, box{2000, 2000, 10000 - c.gap, 10000}}, shape{layer, box{10000, 2000, 18000, 10000}})
		}
		if open := newSpace(box{0, 0, 20000, 20000}, walls).joins([]shape{pin}, true); open != c.open {
			t.Errorf("%s: the pin is open: %t", c.name, open)
		}
	}
}
