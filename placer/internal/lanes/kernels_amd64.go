//go:build !purego

package lanes

//go:noescape
func pull(points, force []Quad, start, pins []int32, weights []float32, reach float32, scratch []Quad)

//go:noescape
func span(terms []Term, x, y float32) float32

//go:noescape
func splat(patches []Patch, grid []float32, stride int)

//go:noescape
func gather(patches []Patch, fieldX, fieldY []float32, stride int, out [][2]float32)

//go:noescape
func butterfly(a, b []float32, before, after float32)

//go:noescape
func add(a, b []float32)

//go:noescape
func difference(out, a, b []float32, scale float32)

//go:noescape
func boundOthers(out, base *Quad, boxes []Quad, skip int)
