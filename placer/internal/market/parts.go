package market

// alignmentWeight is the pull of a macro's alignments, in multiples of the total weight of its nets. Above 1, the
// nets cannot hold the macro back.
const alignmentWeight = 2

// eachOverlap visits what a part of macro i has in common with the true footprints of the others.
func (m *Market) eachOverlap(i int, part box, visit func(common box)) {
	meet := func(other box) {
		if common := part.Intersect(other); common.Area() > 0 {
			visit(common)
		}
	}
	for _, j := range m.overlapIndex.near(i, part) {
		if int(j) < len(m.Macros) {
			m.Macros[j].EachPart(m.poses[j], meet)
		} else {
			meet(m.overlapIndex.boxes[j])
		}
	}
}

// rectilinearAreaCost is the rent, overlap penalty and price of macro i at p, summed part by part.
func (m *Market) rectilinearAreaCost(i int, p pose) (c float32) {
	m.Macros[i].EachPart(p, func(part box) {
		c += m.rent.over(part)
		m.eachOverlap(i, part, func(common box) { c += m.areaPenalty*common.Area() + m.perimeterPenalty*common.HalfPerimeter() })
		if m.Rise > 0 {
			c += m.prices.over(part)
		}
	})
	return c
}

// alignmentCost is the penalty of macro i at p for its distance from its alignments (see netlist.Line).
func (m *Market) alignmentCost(i int, p pose) float32 {
	var netWeight float32
	for _, member := range m.wires.ofMacro[i] {
		netWeight += m.wires.nets[m.wires.members[member].net].weight
	}
	return alignmentWeight * max(netWeight, m.meanNetWeight) * m.OffLine(i, p.Vec, m.poses)
}
