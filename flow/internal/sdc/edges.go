package sdc

import (
	"slices"

	"dualplace/internal/circuit"
	"dualplace/internal/constraint"
)

// arcsOf lists the timing arcs of a master, which may be none.
func (d *design) arcsOf(master int32) []circuit.Arc {
	if master == none || int(master) >= len(d.Arcs) {
		return nil
	}
	return d.Arcs[master]
}

// masterAt gives the master of an instance, or none for a port.
func (d *design) masterAt(instance int32) int32 {
	if instance < 0 || int(instance) >= len(d.Instances) {
		return none
	}
	return d.Instances[instance].Master
}

// arcsOfOwner lists all arcs of the instance or the master that a timing edge belongs to.
func (d *design) arcsOfOwner(edge object) []circuit.Arc {
	if edge.class == edgeClass {
		return d.arcsOf(d.masterAt(edge.index))
	}
	return d.arcsOf(edge.index)
}

// endsOf gives the pins, or the library pins, of a timing edge.
func (d *design) endsOf(edge object) (from, to object) {
	arc := d.arcsOfOwner(edge)[edge.pin]
	class := pinClass
	if edge.class == libEdgeClass {
		class = libPinClass
	}
	return object{class, edge.index, arc.From}, object{class, edge.index, arc.To}
}

func (r *reader) timingEdges(c *call) string {
	var found []object
	switch {
	case c.has("-of_objects"):
		for _, owner := range r.objects(c.value("-of_objects"), cellClass, libCellClass) {
			edge := object{class: edgeClass, index: owner.index}
			if owner.class == libCellClass {
				edge.class = libEdgeClass
			}
			found = r.appendEdges(found, edge, func(*circuit.Arc) bool { return true })
		}
	case c.has("-from") || c.has("-to"):
		found = r.edgesBetween(c)
	default:
		r.interp.Failf("%s: found none of -from, -to and -of_objects, expected one", c.name)
	}
	if filter, given := c.lookup("-filter"); given {
		found = r.filter(found, filter, searchOptions{})
	}
	return r.collection(found)
}

// appendEdges appends the wanted edges of the instance or the master in edge.
func (r *reader) appendEdges(found []object, edge object, wanted func(*circuit.Arc) bool) []object {
	arcs := r.design.arcsOfOwner(edge)
	r.interp.Spend(objectCost + 16*len(arcs))
	for i := range arcs {
		if wanted(&arcs[i]) {
			r.interp.Spend(objectCost)
			found = append(found, object{edge.class, edge.index, int32(i)})
		}
	}
	return found
}

// edgesBetween finds the edges inside cells. The timer cannot disable a wire, so there is a warning where one is named.
func (r *reader) edgesBetween(c *call) (found []object) {
	d := r.design
	named, backward := r.pins(c.value("-from")), !c.has("-from")
	to := r.pins(c.value("-to"))
	if backward {
		named = to
	}
	isTo := setOf(objectsOf(to))
	isFarEnd := func(p constraint.Pin) bool { return backward || !c.has("-to") || isTo[objectOf(p)] }
	for _, p := range named {
		if slices.ContainsFunc(d.acrossWire(p, backward), isFarEnd) {
			r.warnNotModelled("the timing edge of a wire")
		}
		found = r.appendEdges(found, object{class: edgeClass, index: p.Instance}, func(a *circuit.Arc) bool {
			near, far := endsFrom(a, backward)
			return near == p.Index && isFarEnd(constraint.Pin{Instance: p.Instance, Index: far})
		})
	}
	return found
}

// endsFrom gives the pin at which a walk enters an arc, and the one at which it leaves.
func endsFrom(a *circuit.Arc, backward bool) (near, far int32) {
	if backward {
		return a.To, a.From
	}
	return a.From, a.To
}

// senseNames are indexed by the edges that cause a rise, joined with the opposites of those that cause a fall.
var senseNames = map[constraint.Edges]string{constraint.Rising: "positive_unate", constraint.Falling: "negative_unate", constraint.BothEdges: "non_unate"}

func (r *reader) edgeProperty(edge object, name string) (value string, known bool) {
	from, to := r.design.endsOf(edge)
	switch name {
	case "from_pin":
		return r.collection([]object{from}), true
	case "to_pin":
		return r.collection([]object{to}), true
	case "sense":
		causes := r.design.arcsOfOwner(edge)[edge.pin].Causes
		sense := causes[constraint.Rise]
		if causes[constraint.Fall].Has(constraint.Fall) {
			sense |= constraint.Rising
		}
		if causes[constraint.Fall].Has(constraint.Rise) {
			sense |= constraint.Falling
		}
		return senseNames[sense], true
	}
	return "", false
}

// disableEdges disables, or enables again, the timing edges among the objects, and returns the other objects. The timer
// takes all arcs between two pins together, so one alone is left as it is.
func (r *reader) disableEdges(c *call, objects []object) (others []object) {
	named := setOf(objects)
	for _, edge := range objects {
		if edge.class != edgeClass && edge.class != libEdgeClass {
			others = append(others, edge)
			continue
		}
		from, to := r.design.endsOf(edge)
		parallel := r.appendEdges(nil, edge, func(a *circuit.Arc) bool { return a.From == from.pin && a.To == to.pin })
		if slices.ContainsFunc(parallel, func(other object) bool { return !named[other] }) {
			r.warnNotModelled(c.name + " of only some arcs between two pins")
			continue
		}
		arcs := constraint.DisabledArcs{Instance: none, Master: edge.index, From: from.pin, To: to.pin}
		if edge.class == edgeClass {
			arcs.Instance, arcs.Master = edge.index, r.design.masterAt(edge.index)
		}
		*findOrAdd(r, r.state.disabledArcs, arcs) = !c.unsets()
	}
	return others
}
