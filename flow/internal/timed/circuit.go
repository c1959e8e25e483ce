package timed

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"dualplace/flow/internal/hierarchy"
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/liberty"
	"dualplace/flow/internal/sdc"
	"dualplace/flow/internal/settings"
	"dualplace/flow/internal/words"
	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
	"dualplace/lefdef"
)

// Input is what a timing netlist is made from. Build does not change it.
type Input struct {
	DEF      *lefdef.Design
	Library  *inputs.Library
	Settings *settings.Settings
	// Masters has one entry for each of DEF.MasterNames.
	Masters []Master
	// SignalNets has, for each net of the placer's Problem, its index in DEF.Nets.
	SignalNets []int32
}

// Master is a LEF master that the DEF uses, under the name that the DEF gives it.
type Master struct {
	Name    string
	LEF     *lefdef.Master
	IsMacro bool
}

// Result is what Build makes.
type Result struct {
	// Circuit is nil if the design cannot be timed.
	Circuit *circuit.Circuit
	// WireSource tells the user where the wire's resistance and capacitance come from. It is empty if the settings give them.
	WireSource string
	Warnings   []string
}

// Build makes the timing netlist. A design without Liberty files, SDC files or a clock is not timed, which is no error.
func Build(ctx context.Context, in Input) (Result, error) {
	c := &circuitBuilder{Input: in, liberty: in.Library.Liberty}
	err := c.build(ctx)
	return c.result, err
}

// circuitBuilder fills a Circuit. Its cells have the indices of DEF.MasterNames, its instances those of DEF.Components,
// and its ports those of DEF.Pins.
type circuitBuilder struct {
	Input
	result Result
	*circuit.Circuit
	liberty *liberty.Library
	// notInLiberty marks the cells that no Liberty file describes. They have pins, but no timing arcs.
	notInLiberty []bool
	// pinIndex maps a master and an index into DEF.PinNames to the index of that pin in the cell, if the cell has it.
	pinIndex map[[2]int32]int32
	// Pin i of instance k is on the DEF's net netOf[firstPin[k]+i]. The ports come last, as one more instance.
	firstPin, netOf []int32
}

func (c *circuitBuilder) warn(format string, args ...any) {
	c.result.Warnings = append(c.result.Warnings, fmt.Sprintf(format, args...))
}

func (c *circuitBuilder) build(ctx context.Context) error {
	switch s := c.Settings; {
	case len(s.Liberty) > 0 && len(s.SDC) == 0:
		c.warn("the design has no clock, since no --sdc is given; it is not timed")
	case len(s.Liberty) == 0 && len(s.SDC) > 0:
		c.warn("--sdc is given without --lib; the design is not timed")
	}
	if c.liberty == nil {
		return nil
	}
	c.Circuit = &circuit.Circuit{SlewSpan: float32(c.liberty.SlewSpan)}
	if err := c.addCells(ctx); err != nil {
		return err
	}
	c.connect()
	constraints, warnings, err := sdc.Read(ctx, c.sdcNetlist(), c.Settings.SDC...)
	if err != nil {
		return err
	}
	c.Constraints = constraints
	c.addOpenPinNets()
	if err := c.addLibraryCells(ctx); err != nil {
		return err
	}
	c.result.Warnings = slices.Concat(c.result.Warnings, c.liberty.Warnings(), warnings)
	if len(constraints.Clocks) == 0 {
		c.warn("the design has no clock, since %s creates none; it is not timed", words.List(c.Settings.SDC, 3))
		return nil
	}
	c.Wire, c.result.WireSource = c.signalWire()
	c.result.Circuit = c.Circuit
	return nil
}

// addCells finds the Liberty cell of each master.
func (c *circuitBuilder) addCells(ctx context.Context) (err error) {
	names := make([]string, len(c.Masters))
	for i, m := range c.Masters {
		names[i] = inputs.Unescape(m.Name)
	}
	if c.Cells, err = c.liberty.Cells(ctx, names...); err != nil {
		return err
	}
	c.notInLiberty = make([]bool, len(names))
	var missing []string
	for i, m := range c.Masters {
		if c.Cells[i] != nil {
			continue
		}
		// The master gets a cell without arcs, since the SDC may name its pins.
		c.Cells[i] = &circuit.Cell{Name: m.Name}
		c.notInLiberty[i] = true
		for _, pin := range m.LEF.Pins {
			if !pin.Use.Supply() {
				c.Cells[i].Pins = append(c.Cells[i].Pins, circuit.Pin{Name: inputs.NormalPinName(pin.Name), Direction: directions[pin.Direction]})
			}
		}
		// A cell with one pin, such as a diode or a bump, carries no path.
		if len(c.Cells[i].Pins) > 1 {
			missing = append(missing, m.Name)
		}
	}
	if missing != nil {
		slices.Sort(missing)
		c.warn("no Liberty file has a cell for %s, so no path starts, ends or passes there: %s; add the files with --lib",
			words.Count(len(missing), "master"), words.List(missing, 20))
	}
	return nil
}

// directions translates the DIRECTION of a LEF or DEF pin. Any other text gives the zero value, an input.
var directions = map[string]circuit.Direction{"OUTPUT": circuit.Output, "INOUT": circuit.Inout, "FEEDTHRU": circuit.Inout}

// addLibraryCells adds the cells that timing needs although the design may not use them: the buffers, and the cells of
// set_driving_cell.
func (c *circuitBuilder) addLibraryCells(ctx context.Context) error {
	buffers, err := c.liberty.Buffers(ctx)
	if err != nil {
		return err
	}
	for _, cell := range buffers {
		// A flow can insert only the buffers that have a LEF master.
		if master := c.Library.Masters[cell.Name]; master != nil && !cell.DontUse {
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

// sdcNetlist gives the names and connections that SDC commands can look up.
func (c *circuitBuilder) sdcNetlist() *sdc.Netlist {
	units := c.liberty.Units
	n := &sdc.Netlist{
		Design: c.DEF.Name, LibraryCells: c.liberty.Names(), NetOf: func(p constraint.Pin) int32 { return *c.netAt(p) },
		TimeUnit: units.Time, CapacitanceUnit: units.Capacitance, ResistanceUnit: units.Resistance, UnitsWarning: c.unitsWarning(),
		Instances: make([]sdc.Instance, len(c.Instances)), Nets: make([]string, len(c.DEF.Nets)),
	}
	n.Hierarchy = c.Library.Hierarchy
	n.PinOf = func(p hierarchy.Pin) constraint.Pin {
		return c.pin(lefdef.Connection{Component: p.Component, Pin: p.Pin})
	}
	for i, port := range c.Ports {
		n.Ports = append(n.Ports, sdc.Port{Name: port.Name, Direction: sdc.Direction(port.Direction)})
		if !c.isSignalPort(i) {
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
		n.Masters = append(n.Masters, sdcMaster(cell))
		n.Arcs = append(n.Arcs, cell.Arcs)
		if c.Masters[i].IsMacro {
			n.Masters[i].Kind = sdc.Macro
		}
	}
	return n
}

// isSignalPort reports whether neither IO pin i nor its net is power or ground.
func (c *circuitBuilder) isSignalPort(i int) bool {
	net := *c.netAt(constraint.Port(int32(i)))
	return !c.DEF.Pins[i].Use.Supply() && (net == lefdef.None || !c.DEF.Nets[net].Use.Supply())
}

// sdcMaster describes a cell for SDC commands. A pin's role follows from its timing arcs. Packages circuit and sdc
// number directions and kinds alike.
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
