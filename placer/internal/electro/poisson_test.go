package electro

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPotentialSatisfiesPoissonsEquation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{4, 4}, {12, 8}, {20, 64}, {128, 128}} {
		const width, height = 1.5, 2.0
		columns, rows, stride := size[0], size[1], size[0]+4
		density := make([]float32, rows*stride)
		var mean float64
		for j := range rows {
			for i := range columns {
				density[j*stride+i] = rng.Float32()
				mean += float64(density[j*stride+i]) / float64(rows*columns)
			}
		}
		potential := slices.Clone(density)
		newPoisson(columns, rows, width, height).solve(potential, stride)
		at := func(i, j int) float64 {
			return float64(potential[min(max(j, 0), rows-1)*stride+min(max(i, 0), columns-1)])
		}
		for j := range rows {
			for i := range columns {
				laplacian := (at(i-1, j)-2*at(i, j)+at(i+1, j))/(width*width) + (at(i, j-1)-2*at(i, j)+at(i, j+1))/(height*height)
				if want := mean - float64(density[j*stride+i]); !(math.Abs(laplacian-want) < 2e-3) {
					t.Fatalf("%v: the Laplacian at (%d, %d) is %g, want %g", size, i, j, laplacian, want)
				}
			}
		}
	}
}
