package market

// linePull is the pull of its lines on a macro, in multiples of all its nets together. Above 1, no wire can hold it back.
const linePull = 2

// eachOverlap visits what a part of macro i has in common with the true footprints of the others.
func (m *Market) eachOverlap(i int, part box, visit func(common box)) {
	meet := func(other box) {
		if common := part.Intersect(other); common.Area() > 0 {
			visit(common)
		}
	}
	for _, j := range m.crowd.near(i, part) {
		if int(j) < len(m.Macros) {
			m.Macros[j].EachPart(m.poses[j], meet)
		} else {
			meet(m.crowd.boxes[j])
		}
	}
}

// roomCost is the rent, penalty and price of macro i at p, on a floor where some macro does not fill its box.
func (m *Market) roomCost(i int, p pose) (c float32) {
	m.Macros[i].EachPart(p, func(part box) {
		c += m.rent.over(part)
		m.eachOverlap(i, part, func(common box) { c += m.areaPenalty*common.Area() + m.edgePenalty*common.HalfPerimeter() })
		if m.Rise > 0 {
			c += m.prices.over(part)
		}
	})
	return c
}

// lineCost is what macro i pays at p for leaving its lines.
func (m *Market) lineCost(i int, p pose) float32 {
	var own float32
	for _, member := range m.wires.ofMacro[i] {
		own += m.wires.nets[m.wires.members[member].net].weight
	}
	return linePull * max(own, m.force) * m.OffLine(i, p.Vec, m.poses)
}
