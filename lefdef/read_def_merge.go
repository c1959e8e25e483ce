package lefdef

import (
	"context"
	"slices"
	"strings"

	"dualplace/internal/lex"
)

// ReadFloorplan is ReadDEF for a file whose netlist comes from elsewhere, such as Verilog.
//
// The design has the Components, Pins and Nets of netlist, in its order and under its names; the file's NETS are not
// read. A component or pin of the file adds its place to the one of that name, whatever the backslashes, and is
// appended if there is none. The design shares its nets with netlist, which is not changed.
func ReadFloorplan(ctx context.Context, path string, netlist *Design) (*Design, error) {
	in, err := openInput(ctx, path)
	if err != nil {
		return nil, err
	}
	return (&defReader{input: in, netlist: netlist}).read(ctx)
}

func (r *defReader) mergeNetlist() {
	r.mergeComponents()
	r.mergePins()
	r.design.Nets, r.pinNames.names = r.netlist.Nets, r.netlist.PinNames
}

// plainName makes the spellings of different tools agree.
var plainName = strings.NewReplacer(`\`, "", "<", "[", ">", "]").Replace

// match gives each of the file's names the index of its twin among the netlist's, or else one after those.
func match(inFile, inNetlist int, fileName, netlistName func(int) string) (indices []int32, total int) {
	indices = slices.Repeat([]int32{None}, inFile)
	taken := make([]bool, inNetlist)
	for _, spell := range []func(string) string{func(name string) string { return name }, plainName} {
		unmatched := map[string]int{}
		for i, index := range slices.Backward(indices) {
			if index == None {
				unmatched[spell(fileName(i))] = i
			}
		}
		for n := 0; n < inNetlist && len(unmatched) > 0; n++ {
			name := spell(netlistName(n))
			if i, found := unmatched[name]; found && !taken[n] {
				indices[i], taken[n] = index32(n), true
				delete(unmatched, name)
			}
		}
	}
	total = inNetlist
	for i, index := range indices {
		if index == None {
			indices[i] = index32(total)
			total++
		}
	}
	return indices, total
}

func (r *defReader) mergeComponents() {
	own, given, ownMasters := r.design.Components, r.netlist.Components, r.masters.names
	indices, total := match(len(own), len(given), func(i int) string { return own[i].Name }, func(i int) string { return given[i].Name })
	r.masters = interner{}
	r.masters.merge(interner{names: r.netlist.MasterNames})
	merged := make([]Component, total)
	copy(merged, given)
	for i, c := range own {
		master, index := ownMasters[c.Master], indices[i]
		r.components[c.Name] = index
		if int(index) >= len(given) {
			c.Master = r.masters.number(master)
		} else if c.Name, c.Master = given[index].Name, given[index].Master; plainName(master) != plainName(r.masters.names[c.Master]) {
			r.Failf(int(c.offset), "found %s with the master %s, expected %s as in %s",
				lex.Quote(c.Name), lex.Quote(master), lex.Quote(r.masters.names[c.Master]), r.netlist.File)
		}
		merged[index] = c
	}
	for i, waiting := range r.componentRegions {
		r.componentRegions[i].component = int(indices[waiting.component])
	}
	if len(r.groups)+len(r.blockages) > 0 {
		if r.components == nil {
			r.components = make(map[string]int32, len(merged))
		}
		for i := range merged {
			r.components[merged[i].Name] = index32(i)
		}
	}
	r.design.Components = merged
}

func (r *defReader) mergePins() {
	d, given := r.design, r.netlist.Pins
	indices, total := match(len(d.Pins), len(given), func(i int) string { return d.Pins[i].Name }, func(i int) string { return given[i].Name })
	pins, metal, offsets := make([]IOPin, total), make([][]Metal, total), make([]int, total)
	copy(pins, given)
	// Further statements of a pin name the net that its first does.
	nets := map[string]string{}
	for i, pin := range d.Pins {
		if int(indices[i]) < len(given) {
			nets[pin.Net] = given[indices[i]].Net
		}
	}
	for i, pin := range d.Pins {
		index := indices[i]
		switch net, known := nets[pin.Net]; {
		case int(index) < len(given):
			pin.Name, pin.Net, pin.Direction = given[index].Name, given[index].Net, given[index].Direction
		case known && pin.Net != "":
			pin.Net = net
		case !pin.Use.Supply() && !pin.Special:
			r.Warnings.Addf(d.pinOffsets[i], "the pin %s is no port of %s, and connects to nothing", lex.Quote(pin.Name), r.netlist.Name)
		}
		pins[index], metal[index], offsets[index] = pin, d.PinMetal[i], d.pinOffsets[i]
	}
	d.Pins, d.PinMetal, d.pinOffsets = pins, metal, offsets
}
