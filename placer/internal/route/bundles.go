package route

import "slices"

// span is a range of indices into router.tiles or router.paths.
type span struct{ start, end int32 }

// bundle is a set of wires that join the same tiles, and take one route.
type bundle struct {
	wires       float32
	tiles, path span
	// direct is the length of the pattern route, and detour is the extra length of the present route. Both are in gcells.
	direct, detour float32
}

// maxBundleWires is the most wires in a bundle. Higher: faster; lower: wires spread more finely over the routes.
const maxBundleWires = 16

// gather turns the nets into bundles. A net that stays in one tile crosses no border, and is dropped.
func (r *router) gather(nets Nets) {
	for pins, wires := range nets {
		r.stamp++
		tiles := r.scratchTiles[:0]
		for _, p := range pins {
			if tile := r.accessTile(p); r.inTree[tile] != r.stamp {
				r.inTree[tile] = r.stamp
				tiles = append(tiles, tile)
			}
		}
		r.scratchTiles = tiles // keeps the memory for the next net
		switch {
		case len(tiles) > largestTree:
			eachPart(slices.Clone(r.centresOf(tiles)), func(part []Point) {
				tiles = tiles[:0]
				for _, p := range part {
					tiles = append(tiles, r.tileOf(p))
				}
				r.addBundle(tiles, wires)
			})
		case len(tiles) > 1:
			r.addBundle(tiles, wires)
		}
	}
}

// addBundle adds the wires to the last bundle with the same hash, if that has the same tiles and room left.
func (r *router) addBundle(tiles []int32, wires float32) {
	slices.Sort(tiles)
	var hash uint32
	for _, tile := range tiles {
		hash = (hash + uint32(tile)) * 0x9e3779b1
		hash ^= hash >> 15
	}
	slot := &r.recent[hash%uint32(len(r.recent))]
	if *slot > 0 {
		if existing := &r.bundles[*slot-1]; existing.wires+wires <= maxBundleWires && slices.Equal(r.tilesOf(existing), tiles) {
			existing.wires += wires
			return
		}
	}
	start := int32(len(r.tiles))
	r.tiles = append(r.tiles, tiles...)
	r.bundles = append(r.bundles, bundle{wires: wires, tiles: span{start, int32(len(r.tiles))}})
	*slot = int32(len(r.bundles))
}

func (r *router) tilesOf(b *bundle) []int32 { return r.tiles[b.tiles.start:b.tiles.end] }

// pathOf lists the edges of a bundle's route.
func (r *router) pathOf(b *bundle) []int32 { return r.paths[b.path.start:b.path.end] }

// centresOf lists the centres of tiles. The result is valid until the next call.
func (r *router) centresOf(tiles []int32) []Point {
	r.scratchPoints = r.scratchPoints[:0]
	for _, tile := range tiles {
		r.scratchPoints = append(r.scratchPoints, r.centre(tile))
	}
	return r.scratchPoints
}

// load adds wires, or removes them if negative, on the edges of a bundle's route, and returns its length.
func (r *router) load(b *bundle, wires float32) (length float32) {
	for _, index := range r.pathOf(b) {
		e := &r.edges[index]
		e.usage += wires
		length += e.length
	}
	return length
}
