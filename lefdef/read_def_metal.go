package lefdef

import (
	"context"
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/def"
)

// metalOf takes two corners for a rectangle, and more for a polygon.
func metalOf(layer string, corners Polygon) Metal {
	metal := Metal{Layer: layer, Box: corners.Bounds()}
	if len(corners) > 2 {
		metal.Polygon = corners
	}
	return metal
}

func (r *defReader) readSpecialNets(ctx context.Context) {
	nets := readList(ctx, r, func(s *lex.Scanner) Wiring {
		wiring := Wiring{Line: s.Offset}
		wiring.Net = def.ReadSpecialNet(s, func(wire def.Wire) {
			list := &wiring.Shapes
			if wire.Rail {
				list = &wiring.Rails
			}
			*list = append(*list, metalOf(wire.Layer, polygonOf(def.Points{List: wire.Corners})))
		})
		return wiring
	})
	for _, wiring := range nets {
		r.design.SpecialNets, r.specialNets = append(r.design.SpecialNets, wiring.Net), append(r.specialNets, wiring.Line)
		if wiring.Shapes != nil || wiring.Rails != nil {
			wiring.Line = r.lines.Line(wiring.Line) // It held the offset.
			r.design.Wiring = append(r.design.Wiring, wiring)
		}
	}
}

func (r *defReader) addRoutingBlockage(parsed *def.RoutingBlockage) {
	offset := parsed.Pos.Offset
	blockage := RoutingBlockage{Component: r.blockageOwner(offset, parsed.Component), Line: r.lines.Line(offset)}
	if slices.Contains(parsed.Options, "SLOTS") || slices.Contains(parsed.Options, "FILLS") {
		return
	}
	for _, box := range rectsOf(parsed.Corners) {
		blockage.Shapes = append(blockage.Shapes, Metal{Layer: parsed.Layer, Box: box})
	}
	for _, corners := range parsed.Polygons {
		blockage.Shapes = append(blockage.Shapes, metalOf(parsed.Layer, polygonOf(corners)))
	}
	r.design.RoutingBlockages = append(r.design.RoutingBlockages, blockage)
}
