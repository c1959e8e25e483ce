//go:build !amd64 || purego

package simd

var (
	pull        = pullGo
	span        = spanGo
	splat       = splatGo
	gather      = gatherGo
	butterfly   = butterflyGo
	add         = addGo
	eliminate   = eliminateGo
	toPoints    = toPointsGo
	locate      = locateGo
	boundOthers = boundOthersGo
	difference  = differenceGo
	steer       = steerGo
	advance     = advanceGo
)
