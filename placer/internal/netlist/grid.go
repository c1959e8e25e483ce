package netlist

// Grid is a value for each bin of the core, row by row.
type Grid struct {
	Columns, Rows int
	// Stride is the distance between rows in Values. The spare columns and rows let vector code run over the edge.
	Stride int
	// Bin is the width and height of one bin.
	Bin    Vec
	Values []float32
}

// NewGrid divides a core of the given size.
func NewGrid(size Vec, columns, rows int) *Grid {
	return &Grid{
		Columns: columns, Rows: rows, Stride: columns + 4,
		Bin:    Vec{size.X / float32(columns), size.Y / float32(rows)},
		Values: make([]float32, (columns+4)*(rows+3)),
	}
}

// Row is the values of row j.
func (g *Grid) Row(j int) []float32 { return g.Values[j*g.Stride:][:g.Columns] }

// binRange is a run of bins on one axis. head and tail are the covered shares of the first and the last.
type binRange struct {
	first, last int
	head, tail  float32
}

func binRangeOf(low, high, bin float32, count int) binRange {
	low = clamp(low/bin, 0, float32(count))
	high = clamp(high/bin, 0, float32(count))
	b := binRange{first: min(int(low), count-1), last: min(int(high), count-1)}
	if b.first == b.last {
		b.head = high - low
	} else {
		b.head, b.tail = float32(b.first+1)-low, high-float32(b.last)
	}
	return b
}

func (b binRange) share(i int) float32 {
	switch i {
	case b.first:
		return b.head
	case b.last:
		return b.tail
	}
	return 1
}

// Add raises each bin by value times the share of it that box covers.
func (g *Grid) Add(box Box, value float32) {
	x := binRangeOf(box.X0, box.X1, g.Bin.X, g.Columns)
	y := binRangeOf(box.Y0, box.Y1, g.Bin.Y, g.Rows)
	for j := y.first; j <= y.last; j++ {
		row, v := g.Values[j*g.Stride+x.first:][:x.last-x.first+1], value*y.share(j)
		row[0] += v * x.head
		row[len(row)-1] += v * x.tail
		for i := 1; i < len(row)-1; i++ {
			row[i] += v
		}
	}
}

// Sum adds up the bins, each times the share of it that box covers.
func (g *Grid) Sum(box Box) float32 {
	x := binRangeOf(box.X0, box.X1, g.Bin.X, g.Columns)
	y := binRangeOf(box.Y0, box.Y1, g.Bin.Y, g.Rows)
	var sum float32
	for j := y.first; j <= y.last; j++ {
		row := g.Values[j*g.Stride+x.first:][:x.last-x.first+1]
		v := row[0]*x.head + row[len(row)-1]*x.tail
		for i := 1; i < len(row)-1; i++ {
			v += row[i]
		}
		sum += v * y.share(j)
	}
	return sum
}

// AddFootprints raises each bin of g by the share of it that the macros cover.
func (f *Floor) AddFootprints(g *Grid, poses []Pose) {
	for m, pose := range poses {
		f.Macros[m].EachPart(pose, func(part Box) { g.Add(part, 1) })
	}
}

// Close adds areas that are wholly taken, and may overlap what the grid has, to a grid of shares.
func (g *Grid) Close(areas []Box) {
	if len(areas) == 0 {
		return
	}
	for _, area := range areas {
		g.Add(area, 1)
	}
	for i, v := range g.Values {
		g.Values[i] = min(v, 1)
	}
}

// SumUnder is Sum over a macro's true footprint.
func (g *Grid) SumUnder(m *Macro, p Pose) (sum float32) {
	if m.Parts == nil {
		return g.Sum(m.Box(p))
	}
	m.EachPart(p, func(part Box) { sum += g.Sum(part) })
	return sum
}

// Taken is the share of each bin that the obstacles block: for cells, or with forMacros for macros.
func (f *Floor) Taken(columns, rows int, forMacros bool) *Grid {
	g := NewGrid(f.Size, columns, rows)
	for _, o := range f.Obstacles {
		switch {
		case !forMacros:
			g.Add(o.Box, o.Taken)
		case o.Hard:
			g.Add(o.Box, 1)
		}
	}
	for i, v := range g.Values {
		g.Values[i] = min(v, 1)
	}
	return g
}
