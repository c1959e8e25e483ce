package electro

import (
	"math"

	"dualplace/placer/internal/simd"
)

// poisson solves ∇²φ = -(ρ - mean ρ) with reflecting walls, by a DCT down the columns and a tridiagonal solve along
// the rows. Both counts are multiples of four, and that of the rows is a power of two.
type poisson struct {
	columns, rows int
	// line and spare are views of the rows. The transform permutes the views in place of moving data.
	line, spare [][]float32
	// secant[n/2+i] is the twiddle 1/(2 cos((i+½)π/n)) of Lee's DCT of length n.
	secant []float32
	// pivot holds the reciprocal pivots of each frequency's tridiagonal system, four frequencies together.
	pivot, scratch []simd.Quad
	// gain scales the right side by the squared bin width, and normalises the DCT.
	gain float32
}

func newPoisson(columns, rows int, binWidth, binHeight float64) *poisson {
	p := &poisson{
		columns: columns, rows: rows,
		line: make([][]float32, rows), spare: make([][]float32, rows),
		secant: make([]float32, rows), pivot: make([]simd.Quad, rows/4*columns), scratch: make([]simd.Quad, columns),
		gain: float32(binWidth * binWidth * 2 / float64(rows)),
	}
	for n := 2; n <= rows; n *= 2 {
		for i := range n / 2 {
			p.secant[n/2+i] = float32(0.5 / math.Cos((float64(i)+0.5)*math.Pi/float64(n)))
		}
	}
	aspect := binWidth / binHeight
	for k := range rows {
		eigen := (2 - 2*math.Cos(math.Pi*float64(k)/float64(rows))) * aspect * aspect
		previous := 0.0
		for i := range columns {
			diagonal := 2 + eigen
			// The system of frequency 0 is singular, so its last wall is not reflecting: that fixes the potential there.
			if i == 0 || i == columns-1 && k > 0 {
				diagonal--
			}
			previous = 1 / (diagonal - previous)
			p.pivot[k/4*columns+i][k%4] = float32(previous)
		}
	}
	return p
}

// solve turns the density, in rows that are stride apart, into the potential, up to a constant.
func (p *poisson) solve(grid []float32, stride int) {
	for j := range p.line {
		p.line[j] = grid[j*stride:][:p.columns]
	}
	p.forward(p.line, p.spare)
	var mean float32
	for _, v := range p.line[0] {
		mean += v / float32(p.columns)
	}
	for i, v := range p.line[0] {
		p.line[0][i] = (v - mean) / 2
	}
	for k := 0; k < p.rows; k += 4 {
		simd.Eliminate((*[4][]float32)(p.line[k:]), p.pivot[k/4*p.columns:][:p.columns], p.scratch, p.gain)
	}
	p.inverse(p.line, p.spare)
}

// forward is a DCT-II whose samples are whole rows.
func (p *poisson) forward(v, spare [][]float32) {
	n, half := len(v), len(v)/2
	if n == 1 {
		return
	}
	for i := range half {
		simd.Butterfly(v[i], v[n-1-i], 1, p.secant[half+i])
		spare[i], spare[half+i] = v[i], v[n-1-i]
	}
	p.forward(spare[:half], v[:half])
	p.forward(spare[half:], v[half:])
	for i := range half {
		if i+1 < half {
			simd.Add(spare[half+i], spare[half+i+1])
		}
		v[2*i], v[2*i+1] = spare[i], spare[half+i]
	}
}

// inverse is the DCT-III. It undoes forward's permutation, so each row ends where it began.
func (p *poisson) inverse(v, spare [][]float32) {
	n, half := len(v), len(v)/2
	if n == 1 {
		return
	}
	for i := half - 1; i >= 0; i-- {
		if i > 0 {
			simd.Add(v[2*i+1], v[2*i-1])
		}
		spare[i], spare[half+i] = v[2*i], v[2*i+1]
	}
	p.inverse(spare[:half], v[:half])
	p.inverse(spare[half:], v[half:])
	for i := range half {
		simd.Butterfly(spare[i], spare[half+i], p.secant[half+i], 1)
		v[i], v[n-1-i] = spare[i], spare[half+i]
	}
}
