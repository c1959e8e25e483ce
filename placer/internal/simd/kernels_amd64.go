//go:build !purego

package simd

//go:noescape
func span(terms []Term, x, y float32) float32

//go:noescape
func butterfly(a, b []float32, before, after float32)

//go:noescape
func add(a, b []float32)

//go:noescape
func difference(out, a, b []float32, scale float32)

//go:noescape
func boundOthers(out, base *Quad, boxes []Quad, skip int)

//go:noescape
func steer(direction, push []vec, pull []Quad, wire, area []float32, b *Balance) float32

//go:noescape
func advance(at, speed, direction []vec, m *Motion) float32

//go:noescape
func toPoints(points []Quad, at []vec)

//go:noescape
func locate(patches []Patch, at []vec, scale, size vec)

//go:noescape
func eliminate(rows *[4][]float32, pivots, scratch []Quad, gain float32)
