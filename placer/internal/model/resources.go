package model

import (
	"math"

	"dualplace/placer/geom"
	"dualplace/placer/internal/problem"
	"dualplace/placer/internal/route"
)

// Resources states the problem's tracks and metal to the router.
func (m *Model) Resources() *route.Resources {
	p := m.Problem
	spec := route.Spec{Die: p.Core, Metal: routeShapes(p.Metal)}
	if !p.Die.Empty() {
		spec.Die = p.Die.Union(p.Core)
	}
	for _, layer := range p.Layers {
		spec.Layers = append(spec.Layers, routeLayer(layer, spec.Die))
	}
	// Macros of one master share their slices, so the addresses identify the master.
	type kind struct {
		size   geom.Point
		first  *problem.Shape
		shapes int
		parts  *geom.Rect
	}
	masters := map[kind]*route.Master{}
	for _, macro := range p.Macros {
		k := kind{size: macro.Size, shapes: len(macro.Metal)}
		if k.shapes > 0 {
			k.first = &macro.Metal[0]
		}
		if len(macro.Parts) > 0 {
			k.parts = &macro.Parts[0]
		}
		if masters[k] == nil {
			masters[k] = &route.Master{Size: macro.Size, Parts: macro.Parts, Metal: routeShapes(macro.Metal)}
		}
		spec.Macros = append(spec.Macros, masters[k])
	}
	return route.NewResources(spec)
}

func routeShapes(metal []problem.Shape) []route.Shape {
	shapes := make([]route.Shape, len(metal))
	for i, s := range metal {
		shapes[i] = route.Shape{Box: s.Box, Layer: s.Layer, Obstruction: s.Kind == problem.Obstruction}
	}
	return shapes
}

// routeLayer replaces a layer's track patterns by one pattern with as many evenly spaced tracks. If the layer has no
// pattern, tracks of its pitch cover the die.
func routeLayer(l problem.Layer, die geom.Rect) route.Layer {
	layer := route.Layer{Horizontal: l.Horizontal, Spacing: float64(l.Spacing), Adjustment: l.Adjustment}
	layer.First, layer.Last = math.Inf(1), math.Inf(-1)
	var count float64
	for _, t := range distinctTracks(l) {
		layer.First = min(layer.First, float64(t.Start))
		layer.Last = max(layer.Last, float64(t.Start+(t.Count-1)*t.Step))
		count += float64(t.Count)
	}
	if count > 0 {
		layer.Pitch = (layer.Last - layer.First) / (count - 1)
		return layer
	}
	layer.Pitch = float64(l.Pitch)
	layer.First = float64(die.X0 + l.Pitch/2)
	layer.Last = float64(die.X1)
	if l.Horizontal {
		layer.First, layer.Last = float64(die.Y0+l.Pitch/2), float64(die.Y1)
	}
	return layer
}
