package market

import (
	"math"

	"dualplace/placer/haar"
	"dualplace/placer/internal/netlist"
)

// prices is the price of area that overlaps have built up.
type prices struct {
	// field stores the prices in a Haar wavelet basis. scaleX and scaleY convert positions to its bins.
	field          *haar.Field
	scaleX, scaleY float64
	// unit is the stored amount that stands for a price of 1. Growing it makes all older prices fade at once.
	unit float64
}

// The field is rescaled when its unit passes this, long before old and new amounts differ by more than the precision of
// a float64.
const largestUnit = 1e6

// newPrices makes a grid of roughly square bins, with the given number along the longer side.
func newPrices(size vec, bins int) prices {
	count := func(side float32) int {
		halvings := math.Round(math.Log2(float64(max(size.X, size.Y) / side)))
		return max(bins>>int(halvings), 1)
	}
	columns, rows := count(size.X), count(size.Y)
	field, err := haar.New(columns, rows)
	if err != nil {
		panic(err) // Config.Grid is a power of two.
	}
	return prices{field, float64(columns) / float64(size.X), float64(rows) / float64(size.Y), 1}
}

func (p *prices) reset() {
	p.field.Reset()
	p.unit = 1
}

// inflate divides all prices by factor, usually in constant time.
func (p *prices) inflate(factor float64) {
	p.unit *= factor
	if p.unit > largestUnit {
		p.field.Scale(1 / p.unit)
		p.unit = 1
	}
}

// over is the price of the area of b.
func (p *prices) over(b box) float32 {
	sum := p.field.Cost(float64(b.X0)*p.scaleX, float64(b.Y0)*p.scaleY, float64(b.X1)*p.scaleX, float64(b.Y1)*p.scaleY)
	return float32(sum / (p.unit * p.scaleX * p.scaleY))
}

// raise adds rise to the price of each unit of area in b.
func (p *prices) raise(b box, rise float32) {
	p.field.Increase(float64(b.X0)*p.scaleX, float64(b.Y0)*p.scaleY, float64(b.X1)*p.scaleX, float64(b.Y1)*p.scaleY,
		float64(rise)*p.unit)
}

// PriceMap samples the price of a unit of area, rent included.
func (m *Market) PriceMap(columns, rows int) *netlist.Grid {
	g := netlist.NewGrid(m.Size, columns, rows)
	for j := range rows {
		for i := range columns {
			x, y := float32(i)*g.Bin.X, float32(j)*g.Bin.Y
			bin := box{X0: x, Y0: y, X1: x + g.Bin.X, Y1: y + g.Bin.Y}
			g.Row(j)[i] = (m.prices.over(bin) + m.rent.over(bin)) / bin.Area()
		}
	}
	return g
}
