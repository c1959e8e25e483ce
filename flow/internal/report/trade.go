package report

import "io"

// Point is a design at one size of core.
type Point struct {
	Scene
	// Area is in square microns.
	Area float64
	// Measures have the same names, in the same order, at every point.
	Measures       []Measure
	Passes, Chosen bool
}

// Measure is a figure that is plotted against the area.
type Measure struct {
	Name  string  `json:"name"`
	Text  string  `json:"text"`
	Value float64 `json:"value"`
}

type pointData struct {
	Area     float64   `json:"area"`
	Measures []Measure `json:"measures"`
	Passes   bool      `json:"passes"`
	Chosen   bool      `json:"chosen"`
}

// WriteTrade writes the report of size, which shows the trade-off between area and quality. It is WriteHTML with a plot
// of each measure against the area. A click on a point shows its scene.
func WriteTrade(w io.Writer, points []Point) error {
	scenes := mapSlice(points, func(p Point) Scene { return p.Scene })
	plans, err := planAll(scenes)
	if err != nil {
		return err
	}
	page := newPageData(scenes, plans)
	page.Trade = mapSlice(points, func(p Point) pointData { return pointData{p.Area, p.Measures, p.Passes, p.Chosen} })
	return writePage(w, page)
}
