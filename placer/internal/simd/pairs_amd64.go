//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var pull, splat, gather = pullGo, splatGo, gatherGo

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		pull, splat, gather = pullPairs, splatPairs, gatherPairs
	}
}

//go:noescape
func pullPairs(points, force []Quad, start, pins []int32, weights []float32, reach float32, scratch []Quad)

//go:noescape
func splatPairs(patches []Patch, grid []float32, stride int)

//go:noescape
func gatherPairs(patches []Patch, fieldX, fieldY []float32, stride int, out []vec)
