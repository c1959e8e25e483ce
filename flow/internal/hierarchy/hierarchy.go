package hierarchy

// Top stands in place of an index into Tree.Modules for the top module, and None for a net that does not exist.
const (
	Top  = -1
	None = -1
)

// Tree is the hierarchy of a flat netlist. Names are spelled as in DEF, with their backslashes.
type Tree struct {
	Definitions []Definition
	// Modules lists each instance of a module after its parent.
	Modules []Module
	Nets    []Net
	// ModuleOf has, for each component of the flat netlist, the module that it is in.
	ModuleOf []int32
	// Pins are the connected pins of the components, and the IO pins.
	Pins []Pin
}

// Definition is what all instances of a module share.
type Definition struct {
	Name  string
	Ports []Port
}

// Port is one bit of a module's port. Direction is in the words of DEF.
type Port struct{ Name, Direction string }

// Module is an instance of a module.
type Module struct {
	// Name is the whole path.
	Name               string
	Definition, Parent int32
	// Inner and Outer have, for each port, the net in this module and the net in its parent. An open port's Outer is None.
	Inner, Outer []int32
}

// Net is a wire of one module. It ends at that module's ports, and at the pins of its instances.
type Net struct {
	// Name has no path.
	Name   string
	Module int32
	// Same is the net that an assign statement merges this one into, or else this one. Pins are only on such nets.
	Same int32
	// Flat is the net of the flat netlist that this one is a part of, or None.
	Flat int32
}

// Pin puts a pin of the flat netlist on a Net. Component and Pin are those of a lefdef.Connection.
type Pin struct{ Component, Pin, Net int32 }

// Without returns the tree of a netlist that has lost some components, as by lefdef.Design.Without. A nil tree stays nil.
func (t *Tree) Without(components []int) *Tree {
	if t == nil {
		return nil
	}
	rest := *t
	rest.ModuleOf, rest.Pins = nil, nil
	newIndex := make([]int32, len(t.ModuleOf))
	for _, i := range components {
		// The tree lacks the components that only the DEF has.
		if i < len(newIndex) {
			newIndex[i] = None
		}
	}
	for i, module := range t.ModuleOf {
		if newIndex[i] != None {
			newIndex[i] = int32(len(rest.ModuleOf))
			rest.ModuleOf = append(rest.ModuleOf, module)
		}
	}
	for _, p := range t.Pins {
		// An IO pin has a negative Component.
		if p.Component >= 0 {
			if p.Component = newIndex[p.Component]; p.Component == None {
				continue
			}
		}
		rest.Pins = append(rest.Pins, p)
	}
	return &rest
}
