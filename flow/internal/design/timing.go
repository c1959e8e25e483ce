package design

import (
	"context"
	"maps"
	"slices"

	"dualplace/flow/internal/liberty"
	"dualplace/flow/internal/sdc"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/lefdef"
)

// openLiberty returns nil unless the settings have all that timing needs.
func openLiberty(ctx context.Context, s *settings.Settings) (*liberty.Library, error) {
	if len(s.Liberty) == 0 || len(s.SDC) == 0 {
		return nil, nil //nolint:nilnil // Timing is optional.
	}
	return liberty.Open(ctx, s.Liberty...)
}

// BuildTimed is Build, and gives the Problem its Timing if the settings have Liberty and SDC files.
func BuildTimed(ctx context.Context, library *Library, def *lefdef.Design, s *settings.Settings, purpose Purpose) (*Design, error) {
	b, err := assemble(library, def, s, purpose)
	if err != nil {
		return nil, err
	}
	err = b.addTiming(ctx)
	def.Nets = nil
	return b.Design, err
}

// circuitBuilder makes the Problem's Timing. Its cells go with DEF.MasterNames, its instances with DEF.Components and
// its ports with DEF.Pins.
type circuitBuilder struct {
	*builder
	*circuit.Circuit
	liberty *liberty.Library
	// undescribed marks the cells that no library has.
	undescribed []bool
	// pinIndex has, for a master and one of DEF.PinNames, the index of the cell's pin, or constraint.None.
	pinIndex map[[2]int32]int32
	// Pin i of instance k is on the DEF's net netOf[firstPin[k]+i]. The ports come last, as one more instance.
	firstPin, netOf []int32
}

func (b *builder) addTiming(ctx context.Context) error {
	switch s := b.settings; {
	case len(s.Liberty) > 0 && len(s.SDC) == 0:
		b.warn("the design has no clock, since no --sdc is given; it is not timed")
	case len(s.Liberty) == 0 && len(s.SDC) > 0:
		b.warn("--sdc is given without --lib; the design is not timed")
	}
	library := b.library.liberty
	if library == nil {
		return nil
	}
	c := &circuitBuilder{builder: b, Circuit: &circuit.Circuit{SlewSpan: float32(library.SlewSpan)}, liberty: library}
	if err := c.addCells(ctx); err != nil {
		return err
	}
	c.connect()
	constraints, warnings, err := sdc.Read(ctx, c.sdcNetlist(), b.settings.SDC...)
	if err != nil {
		return err
	}
	c.Constraints = constraints
	if err := c.addLibraryCells(ctx); err != nil {
		return err
	}
	b.Warnings = slices.Concat(b.Warnings, library.Warnings(), warnings)
	if len(constraints.Clocks) == 0 {
		b.warn("the design has no clock, since %s creates none; it is not timed", words.List(b.settings.SDC, 3))
		return nil
	}
	c.Wire = b.wire()
	b.Problem.Timing = circuit.Seal(c.Circuit)
	return nil
}

func (c *circuitBuilder) addCells(ctx context.Context) (err error) {
	names := make([]string, len(c.masters))
	for i, m := range c.masters {
		names[i] = unescape(m.Name)
	}
	if c.Cells, err = c.liberty.Cells(ctx, names...); err != nil {
		return err
	}
	c.undescribed = make([]bool, len(names))
	var missing []string
	for i, m := range c.masters {
		if c.Cells[i] != nil {
			continue
		}
		// The constraints may still name its pins.
		c.Cells[i], c.undescribed[i] = &circuit.Cell{Name: m.Name}, true
		for _, pin := range m.lef.Pins {
			if !pin.Use.Supply() {
				c.Cells[i].Pins = append(c.Cells[i].Pins, circuit.Pin{Name: busBits.Replace(pin.Name), Direction: directions[pin.Direction]})
			}
		}
		// A cell with one pin, such as a diode or a bump, carries no path.
		if len(c.Cells[i].Pins) > 1 {
			missing = append(missing, m.Name)
		}
	}
	if slices.Sort(missing); missing != nil {
		c.warn("no Liberty file has a cell for %s, so no path starts, ends or passes there: %s; add the files with --lib",
			words.Count(len(missing), "master"), words.List(missing, 20))
	}
	return nil
}

var directions = map[string]circuit.Direction{"OUTPUT": circuit.Output, "INOUT": circuit.Inout, "FEEDTHRU": circuit.Inout}

// addLibraryCells adds those that the design itself may lack: buffers, and the drivers of its inputs.
func (c *circuitBuilder) addLibraryCells(ctx context.Context) error {
	buffers, err := c.liberty.Buffers(ctx)
	if err != nil {
		return err
	}
	for _, cell := range buffers {
		// A flow can insert only what it has the layout of.
		if master := c.library.Masters[cell.Name]; master != nil && !cell.DontUse {
			c.Buffers = append(c.Buffers, circuit.Buffer{Cell: cell, Area: float32(master.Size.X * master.Size.Y)})
		}
	}
	c.DrivingCells = map[string]*circuit.Cell{}
	for _, drive := range c.Constraints.Drives {
		for _, driver := range drive.Edges {
			c.DrivingCells[driver.Cell] = nil
		}
	}
	names := slices.Collect(maps.Keys(c.DrivingCells))
	cells, err := c.liberty.Cells(ctx, names...)
	for i, cell := range cells {
		c.DrivingCells[names[i]] = cell
	}
	return err
}

// sdcNetlist is the circuit as constraints see it.
func (c *circuitBuilder) sdcNetlist() *sdc.Netlist {
	units := c.liberty.Units
	n := &sdc.Netlist{
		Design: c.DEF.Name, LibraryCells: c.liberty.Names(), NetOf: func(p constraint.Pin) int32 { return *c.netAt(p) },
		TimeUnit: units.Time, CapacitanceUnit: units.Capacitance, ResistanceUnit: units.Resistance,
		Instances: make([]sdc.Instance, len(c.Instances)), Nets: make([]string, len(c.DEF.Nets)),
	}
	for i, port := range c.Ports {
		if n.Ports = append(n.Ports, sdc.Port{Name: port.Name, Direction: sdc.Direction(port.Direction)}); !c.isSignalPort(i) {
			n.Ports[i].Direction = sdc.Supply
		}
	}
	for i, instance := range c.Instances {
		n.Instances[i] = sdc.Instance{Name: instance.Name, Master: instance.Cell}
	}
	for i := range c.DEF.Nets {
		n.Nets[i] = c.DEF.Nets[i].Name
	}
	for i, cell := range c.Cells {
		if n.Masters = append(n.Masters, sdcMaster(cell)); c.masters[i].isBlock() {
			n.Masters[i].Kind = sdc.Macro
		}
	}
	return n
}

func (c *circuitBuilder) isSignalPort(i int) bool {
	net := *c.netAt(constraint.Port(int32(i)))
	return !c.DEF.Pins[i].Use.Supply() && (net == lefdef.None || !c.DEF.Nets[net].Use.Supply())
}

// sdcMaster relies on the two packages numbering directions and kinds alike.
func sdcMaster(cell *circuit.Cell) sdc.Master {
	m := sdc.Master{Name: cell.Name, Kind: sdc.MasterKind(cell.Kind)}
	for _, pin := range cell.Pins {
		m.Pins = append(m.Pins, sdc.MasterPin{Name: pin.Name, Direction: sdc.Direction(pin.Direction)})
	}
	for _, a := range cell.Arcs {
		switch a.Kind {
		case circuit.Launch:
			m.Pins[a.From].Role = sdc.ClockPin
		case circuit.Setup:
			m.Pins[a.From].Role, m.Pins[a.To].Role = sdc.ClockPin, sdc.DataPin
		case circuit.Recovery:
			m.Pins[a.From].Role, m.Pins[a.To].Role = sdc.ClockPin, sdc.AsyncPin
		case circuit.Async:
			m.Pins[a.From].Role = sdc.AsyncPin
		}
	}
	return m
}
