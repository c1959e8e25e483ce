package crossing

import (
	"fmt"
	"math"
	"slices"
)

// Lengths are database units.
const (
	micron    = 1000
	siteWidth = 500
	rowHeight = 1000
	pitch     = 500
	wireWidth = 200
	// The layers are m1 to m4, of which the odd ones are horizontal. Wires do not use m1.
	layers = 4
)

type box struct{ x0, y0, x1, y1 int }

func (b box) width() int  { return b.x1 - b.x0 }
func (b box) height() int { return b.y1 - b.y0 }

func (b box) grown(by int) box { return box{b.x0 - by, b.y0 - by, b.x1 + by, b.y1 + by} }

func (b box) overlaps(o box) bool { return b.x0 < o.x1 && o.x0 < b.x1 && b.y0 < o.y1 && o.y0 < b.y1 }

type shape struct {
	layer int
	box
}

// master is a memory. It obstructs the layers up to top, but for the strips along its edges in which the pins lie.
type master struct {
	name          string
	width, height int
	top           int
	pins          map[string]shape
}

var memoryPins = []string{"CK", "D0", "D1", "Q0", "Q1"}

type instance struct {
	name, master string
	// fixed and placed are the outline that the DEF gives a macro, if any.
	fixed, placed *box
}

// terminal is the pin of an instance, or with no instance an IO pin.
type terminal struct{ instance, pin string }

// net starts with its driver, and has the name of its IO pin if it has one.
type net struct {
	name      string
	terminals []terminal
}

type port struct {
	name   string
	output bool
}

// design is all that the files of a seed say.
type design struct {
	mix
	masters       map[string]master
	macros, cells []instance
	ports         []port
	nets          []net
	die, core     box
	// halo is the stated one, or a guess at the derived ones.
	halo int
	// blockages and wires are statements of the DEF, and metal is what they put on the routing layers.
	blockages, wires []string
	metal            []shape
	settings         keys
	// unrelated are the macros that nothing holds yet. Each group in rigid keeps stated distances.
	unrelated []string
	rigid     [][]string
	// pinned are the macros whose place the settings state.
	pinned []string
}

type keys = map[string]any

func drawDesign(m mix) *design {
	d := &design{mix: m, masters: map[string]master{}, settings: keys{}}
	d.drawMacros()
	d.drawNetlist()
	d.drawCore()
	d.drawOptions()
	d.drawRelations()
	d.drawAreas()
	return d
}

func (d *design) drawMacros() {
	r := d.dice("macros")
	for i, name := range []string{"ram", "rom", "cam"} {
		m := drawMaster(r, "M_"+name)
		d.masters[m.name] = m
		for n := range []int{r.between(2, 5), r.between(1, 2), r.between(0, 1)}[i] {
			d.macros = append(d.macros, instance{name: fmt.Sprint(name, n), master: m.name})
			d.unrelated = append(d.unrelated, fmt.Sprint(name, n))
		}
	}
}

func drawMaster(r dice, name string) master {
	m := master{name: name, width: r.between(24, 130) * pitch, height: r.between(20, 70) * pitch, top: r.between(3, 4), pins: map[string]shape{}}
	sides := oneOf(r, "LLLLL", "LLLRR", "BBBBB", "BLLRR")
	for i, pin := range memoryPins {
		along := (4+2*i)*pitch + pitch/2 - wireWidth/2
		switch sides[i] {
		case 'L':
			m.pins[pin] = shape{3, box{0, along, wireWidth, along + wireWidth}}
		case 'R':
			m.pins[pin] = shape{3, box{m.width - wireWidth, along, m.width, along + wireWidth}}
		case 'B':
			m.pins[pin] = shape{2, box{along, 0, along + wireWidth, wireWidth}}
		}
	}
	return m
}

// drawNetlist gives each input a driver that was made before it, so that the logic has no loop.
func (d *design) drawNetlist() {
	r := d.dice("netlist")
	drive := func(name string, driver terminal) { d.nets = append(d.nets, net{name, []terminal{driver}}) }
	join := func(n int, sink terminal) { d.nets[n].terminals = append(d.nets[n].terminals, sink) }
	joinAny := func(sink terminal) { join(r.between(1, len(d.nets)-1), sink) }
	for _, name := range []string{"clk", "in0", "in1", "in2"} {
		d.ports = append(d.ports, port{name: name})
		drive(name, terminal{pin: name})
	}
	for _, m := range d.macros {
		drive(m.name+"_q0", terminal{m.name, "Q0"})
		drive(m.name+"_q1", terminal{m.name, "Q1"})
	}
	if d.has("cells") {
		for i := range oneOf(r, 3, 12, 30, 60) {
			cell := instance{name: fmt.Sprint("g", i), master: oneOf(r, "BUF", "NAND", "NAND", "DFF")}
			d.cells = append(d.cells, cell)
			joinAny(terminal{cell.name, "A"})
			switch cell.master {
			case "NAND":
				joinAny(terminal{cell.name, "B"})
			case "DFF":
				join(0, terminal{cell.name, "CK"})
			}
			drive(cell.name+"_y", terminal{cell.name, "Y"})
		}
	}
	bus := r.chance(0.6)
	for _, m := range d.macros {
		join(0, terminal{m.name, "CK"})
		if bus {
			join(1, terminal{m.name, "D0"})
		} else {
			joinAny(terminal{m.name, "D0"})
		}
		joinAny(terminal{m.name, "D1"})
	}
	inputs := len(d.ports)
	for i, n := range r.Perm(len(d.nets) - inputs)[:3] {
		name := fmt.Sprint("out", i)
		d.ports = append(d.ports, port{name, true})
		d.nets[inputs+n].name = name
		join(inputs+n, terminal{pin: name})
	}
	// Yosys lists the nets between cells first.
	if r.chance(0.7) {
		slices.Reverse(d.nets)
	}
}

var cellWidths = map[string]int{"BUF": 4 * siteWidth, "NAND": 6 * siteWidth, "DFF": 16 * siteWidth}

func (d *design) cellArea() (area float64) {
	for _, c := range d.cells {
		area += float64(cellWidths[c.master] * rowHeight)
	}
	return area
}

// macroArea is that of all macros, each with so much around it.
func (d *design) macroArea(x, y int) (area float64) {
	for _, m := range d.macros {
		area += float64(d.masters[m.master].width+2*x) * float64(d.masters[m.master].height+2*y)
	}
	return area
}

func (d *design) drawCore() {
	r := d.dice("core")
	d.halo = oneOf(r, 0, micron/2, micron, micron, 2*micron)
	fill, aspect := 0.12+0.12*r.Float64(), oneOf(r, 0.5, 1, 1, 2, 3)
	if d.has("stated-halo") {
		d.settings["halo"] = microns(d.halo)
	} else {
		d.halo = 3 * micron
	}
	switch {
	case d.has("too-little-room"):
		fill = 0.8 + 0.7*r.Float64()
	case d.has("snug"):
		fill = 0.4 + 0.25*r.Float64()
	}
	area := (d.macroArea(d.halo, d.halo) + 2*d.cellArea()) / fill
	width := math.Sqrt(area / aspect)
	for _, m := range d.macros {
		if !d.has("too-little-room") {
			width = max(width, float64(d.masters[m.master].width+2*d.halo+2*micron))
		}
	}
	margin := 4 * micron
	if d.has("no-margin") {
		margin = 0
	}
	d.core = box{margin, margin, margin + int(width/micron)*micron, margin + int(area/width/micron)*micron}
	d.die = d.core.grown(margin)
}

// portShape is where the IO pin of that number lies, unless the pins are free.
func (d *design) portShape(i int) shape {
	r := d.dice(fmt.Sprint("port", i))
	along := func(length int) int { return (length/pitch*(i+1)/(len(d.ports)+1))*pitch + pitch/2 - wireWidth/2 }
	x, y := along(d.die.x1), along(d.die.y1)
	return oneOf(r,
		shape{3, box{0, y, pitch, y + wireWidth}}, shape{3, box{d.die.x1 - pitch, y, d.die.x1, y + wireWidth}},
		shape{2, box{x, 0, x + wireWidth, pitch}}, shape{2, box{x, d.die.y1 - pitch, x + wireWidth, d.die.y1}})
}

func (d *design) macro(name string) *instance {
	return &d.macros[slices.IndexFunc(d.macros, func(m instance) bool { return m.name == name })]
}

func (d *design) masterOf(name string) master { return d.masters[d.macro(name).master] }

func microns(length int) float64 { return float64(length) / micron }
