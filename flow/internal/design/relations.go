package design

import (
	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/relations"
	"dualplace/flow/internal/settings"
)

// addRelations reads the relations of the settings. A design to be placed turns them into constraints later, in
// Related.
func (b *builder) addRelations() (err error) {
	b.Relations, err = relations.Read(&b.settings.Relations, &b.Problem, func(selector settings.Selector) ([]int, error) {
		picked, err := b.selectComponents(selector, true)
		return picked.macros, err
	})
	if err != nil || b.Empty() {
		return err
	}
	b.findJoints()
	b.resolve = func(d *Design, purpose Purpose) error {
		onCopy := *b
		onCopy.Design = d
		onCopy.purpose = purpose
		return onCopy.resolveRelations()
	}
	if b.purpose == ToPlace {
		return nil
	}
	return b.resolveRelations()
}

// resolveRelations hands package relations what it needs to know about the design.
func (b *builder) resolveRelations() error {
	in := relations.Input{Problem: &b.Problem, ToPlace: b.purpose == ToPlace}
	ofMaster := map[*Master]relations.Macro{}
	for _, info := range b.Macros {
		m, known := ofMaster[info.Master]
		if !known {
			pins := b.pinsOnSides(info.Master)
			m.PinsOnSides = pins.margin()
			if b.purpose != ToPlace && b.settings.Halo == nil {
				m.AssumedHalo = b.deriveHalo(info.Master, pins).margin()
			}
			ofMaster[info.Master] = m
		}
		m.DerivedHalo = info.DerivedHalo
		in.Macros = append(in.Macros, m)
	}
	if access := newPinAccess(b.Design); access != nil {
		in.SealedPins = access.countSealed
		in.WireClearance = access.stack.Clearance
	}
	return b.Resolve(in)
}

// findJoints gives each abutment the pairs of signal pins that a net connects between its two macros.
func (b *builder) findJoints() {
	pinsOf := map[int32]map[string]*Pin{}
	abutmentsOfPair := map[[2]int32][]*relations.Abutment{}
	for k := range b.Abutments {
		a := &b.Abutments[k]
		var pair [2]int32
		for n, i := range [2]int{a.Macro, a.Of} {
			pins, master := map[string]*Pin{}, b.Macros[i].Master
			for p := range master.Pins {
				pins[inputs.NormalPinName(master.Pins[p].Name)] = &master.Pins[p]
			}
			pair[n] = int32(b.Macros[i].Component)
			pinsOf[pair[n]] = pins
		}
		abutmentsOfPair[pair] = append(abutmentsOfPair[pair], a)
	}
	type end struct {
		component int32
		pin       *Pin
	}
	var ends []end
	for n := 0; len(abutmentsOfPair) > 0 && n < len(b.DEF.Nets); n++ {
		ends = ends[:0]
		for _, c := range b.DEF.Nets[n].Connections {
			if pins := pinsOf[c.Component]; pins != nil {
				if pin := pins[inputs.NormalPinName(b.DEF.PinNames[c.Pin])]; pin != nil && !pin.Use.Supply() {
					ends = append(ends, end{c.Component, pin})
				}
			}
		}
		for _, own := range ends {
			for _, other := range ends {
				for _, a := range abutmentsOfPair[[2]int32{own.component, other.component}] {
					a.Joints = append(a.Joints, relations.Joint{own.pin.Shapes, other.pin.Shapes})
				}
			}
		}
	}
}

// ConflictError names relations that cannot all hold, with each other, the halos or the core.
type ConflictError struct{ Err error }

func (e ConflictError) Error() string { return e.Err.Error() }

// Related returns the design with its relations resolved into distance constraints, Problem.Ties. The design must have
// been built ToPlace. Pitches and distances that the user did not state depend on the halos and the core, so call it
// after any change to those. The error is a ConflictError.
func (d *Design) Related() (*Design, error) {
	if d.resolve == nil {
		return d, nil
	}
	related := d.Copy()
	if err := d.resolve(related, ToPlace); err != nil {
		return nil, ConflictError{err}
	}
	return related, nil
}

// RigidGroups gives the groups of macros whose distances the relations fix on both axes, whatever the size of the core.
// The error is a ConflictError.
func (d *Design) RigidGroups() ([]relations.Group, error) {
	if d.resolve == nil {
		return nil, nil
	}
	related := d.Copy()
	related.Places = nil
	if err := d.resolve(related, AsFloorplan); err != nil {
		return nil, ConflictError{err}
	}
	return related.Groups, nil
}

// InRelations marks the macros that some relation names.
func (d *Design) InRelations() []bool {
	named := make([]bool, len(d.Macros))
	mark := func(macros ...int) {
		for _, i := range macros {
			named[i] = true
		}
	}
	for _, a := range d.Arrays {
		mark(a.Macros...)
	}
	for _, a := range d.Abutments {
		mark(a.Macro, a.Of)
	}
	for _, o := range d.Offsets {
		mark(o.Macro, o.From)
	}
	for _, a := range d.Alignments {
		mark(a.Macros...)
	}
	for _, p := range d.Places {
		mark(p.Macros...)
	}
	return named
}

// HalosGiveWay reports whether two macros may stand in each other's halos: they abut, or the relations fix their
// distance and one of the halos is only derived.
func (d *Design) HalosGiveWay(i, j int) bool {
	a, b := &d.Macros[i], &d.Macros[j]
	return d.Abut(i, j) || d.InOneGroup(i, j) && (a.DerivedHalo || b.DerivedHalo)
}
