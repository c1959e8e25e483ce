package design

import (
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

func rects(list []lefdef.Rect) []geom.Rect {
	converted := make([]geom.Rect, len(list))
	for i, r := range list {
		converted[i] = geom.Rect(r)
	}
	return converted
}

func points(polygon lefdef.Polygon) []geom.Point {
	var converted []geom.Point
	for _, p := range polygon {
		converted = append(converted, geom.Point(p))
	}
	return converted
}
