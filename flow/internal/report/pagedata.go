package report

import (
	"encoding/binary"
	"math"
	"slices"

	"dualplace/placer"
	"dualplace/placer/geom"
)

// These limits keep the file small and the page quick, whatever the size of the design.
const (
	cloudCells     = 30_000
	replayFrames   = 120
	replayClusters = 2000
)

// pageData is all that the page's script knows. Lengths are database units; web/data.js unpacks the byte strings.
type pageData struct {
	Title          string `json:"title"`
	UnitsPerMicron int64  `json:"unitsPerMicron"`
	Bounds         rect   `json:"bounds"`
	// Ranking has every scene; Scenes has those that are drawn.
	Ranking []rankData  `json:"ranking"`
	Scenes  []sceneData `json:"scenes"`
	Symbols []key       `json:"symbols"`
	Look    lookData    `json:"look"`
	// Trade has, for size's report, the point of each of Scenes in the plot against area.
	Trade []pointData `json:"trade,omitempty"`
}

type rect [4]int64

// lookData has the colours and sizes, so that the page looks like the image.
type lookData struct {
	Die        style      `json:"die"`
	Core       style      `json:"core"`
	Halo       style      `json:"halo"`
	Violation  style      `json:"violation"`
	Ink        colour     `json:"ink"`
	Cell       colour     `json:"cell"`
	Pin        colour     `json:"pin"`
	IO         colour     `json:"io"`
	LabelSizes [3]float64 `json:"labelSizes"`
	LineHeight float64    `json:"lineHeight"`
}

type rankData struct {
	Name    string      `json:"name"`
	Figures [][2]string `json:"figures"`
}

type sceneData struct {
	Die        [][2]int64      `json:"die"`
	Core       rect            `json:"core"`
	Areas      []areaData      `json:"areas,omitempty"`
	Macros     []macroData     `json:"macros,omitempty"`
	PadLabels  []labelData     `json:"padLabels,omitempty"`
	Families   []key           `json:"families,omitempty"`
	Terminals  []terminalData  `json:"terminals,omitempty"`
	Violations []violationData `json:"violations,omitempty"`
	// Cloud is a sample of the cells' positions, each drawn as a square with the side DotSide.
	Cloud   []byte  `json:"cloud,omitempty"`
	DotSide float32 `json:"dotSide"`

	Maps   map[string]mapData `json:"maps"`
	Tracks []trackMap         `json:"tracks"`
	Frames []frameData        `json:"frames,omitempty"`
	Timing *timingData        `json:"timing,omitempty"`
}

type areaData struct {
	Kind  string `json:"kind"`
	Name  string `json:"name"`
	Box   rect   `json:"box"`
	Style style  `json:"style"`
	Above bool   `json:"above,omitempty"`
}

type labelData struct {
	LabelBox rect    `json:"labelBox"`
	Labels   []label `json:"labels,omitempty"`
}

type macroData struct {
	Name     string   `json:"name"`
	Master   string   `json:"master,omitempty"`
	Family   int      `json:"family"`
	Size     [2]int64 `json:"size"`
	Orient   int      `json:"orient"`
	Box      rect     `json:"box"`
	Halo     rect     `json:"halo"`
	LabelBox rect     `json:"labelBox"`
	Fixed    bool     `json:"fixed,omitempty"`
	Unplaced bool     `json:"unplaced,omitempty"`
	Style    style    `json:"style"`
	Pins     []rect   `json:"pins,omitempty"`
	Labels   []label  `json:"labels,omitempty"`
	Links    []link   `json:"links,omitempty"`
	Cells    []byte   `json:"cells,omitempty"`
	// Figure is the outline of a macro that is no rectangle. It is in the master's coordinates, so that it can follow a
	// replay. HaloFigure is its halo, in die coordinates.
	Figure     *rectilinearData `json:"figure,omitempty"`
	HaloFigure *rectilinearData `json:"haloFigure,omitempty"`
}

type terminalData struct {
	Name string `json:"name"`
	Bus  string `json:"bus"`
	IO   bool   `json:"io,omitempty"`
	// At is missing for a pin that has no position yet.
	At []int64 `json:"at,omitempty"`
}

type violationData struct {
	Rule    string `json:"rule"`
	Message string `json:"message"`
	Boxes   []rect `json:"boxes,omitempty"`
}

// mapData has a byte for each bin, on which 255 stands for Max.
type mapData struct {
	Columns int     `json:"columns"`
	Rows    int     `json:"rows"`
	Max     float32 `json:"max"`
	Values  []byte  `json:"values"`
}

type frameData struct {
	Stage      string  `json:"stage"`
	Corners    []byte  `json:"corners,omitempty"`
	Orients    []byte  `json:"orients,omitempty"`
	Clusters   []byte  `json:"clusters,omitempty"`
	Wirelength float64 `json:"wirelength"`
	Overlap    float64 `json:"overlap"`
}

func newPageData(scenes []Scene, plans []*plan) pageData {
	bounds := commonBounds(plans)
	data := pageData{
		Title: readable(scenes[0].Title), UnitsPerMicron: scenes[0].Problem.UnitsPerMicron, Bounds: toRect(bounds),
		Symbols: symbolKeys(plans),
		Look: lookData{
			dieStyle, coreStyle, haloStyle, violationStyle, ink, cellInk, pinInk, ioInk,
			[3]float64{smallestLabel, comfortableLabel, largestLabel}, lineHeight,
		},
	}
	for _, s := range scenes {
		figures := mapSlice(s.Figures, func(f Figure) [2]string { return [2]string{readable(f.Name), readable(f.Value)} })
		data.Ranking = append(data.Ranking, rankData{readable(s.Name), figures})
	}
	for _, p := range plans {
		data.Scenes = append(data.Scenes, packer{p, bounds}.scene())
	}
	return data
}

// packer turns a plan into page data. Long lists of points are packed as fractions of bounds, 16 bits to a coordinate.
type packer struct {
	*plan
	bounds geom.Rect
}

func (p packer) scene() sceneData {
	s := sceneData{
		Die:       mapSlice(p.die, func(at geom.Point) [2]int64 { return [2]int64{at.X, at.Y} }),
		Core:      toRect(p.Problem.Core),
		Areas:     mapSlice(p.areas, func(a area) areaData { return areaData{a.kind, a.name, toRect(a.box), a.style, a.above} }),
		PadLabels: mapSlice(p.padLabels, func(l labelled) labelData { return labelData{toRect(l.box), l.labels} }),
		Families:  familyKeys(p.plan),
		Cloud:     p.points(mapSlice(evenlySpaced(len(p.Estimate.Cells), cloudCells), p.cell)),
		DotSide:   p.dotSide(),
		Maps:      map[string]mapData{},
		Timing:    p.timing(),
		Tracks:    p.trackMaps(),
	}
	s.Macros, s.Terminals = p.macrosAndTerminals()
	for i, v := range p.Violations {
		s.Violations = append(s.Violations, violationData{readable(v.Rule), readable(v.Message), mapSlice(p.marks[i], toRect)})
	}
	layers := map[string]placer.Map{"density": p.Estimate.CellMap, "congestion": p.Estimate.WireMap}
	if p.Replay != nil {
		layers["prices"] = p.Replay.Prices
		s.Frames = mapSlice(sample(p.Replay.Frames, replayFrames), p.frame)
	}
	for name, m := range layers {
		if packed := packMap(m); packed.Max > 0 {
			s.Maps[name] = packed
		}
	}
	return s
}

// macrosAndTerminals keeps the terminals that are IO pins or the end of a link; there may be very many others.
func (p packer) macrosAndTerminals() (macros []macroData, terminals []terminalData) {
	kept := map[int]int{}
	keep := func(index int) int {
		if _, known := kept[index]; !known {
			kept[index] = len(terminals)
			t, given := p.terminal(index), p.Problem.Terminals[index]
			terminals = append(terminals, terminalData{Name: readable(t.Name), Bus: busName(t.Name), IO: t.IO})
			if !given.Free {
				terminals[kept[index]].At = []int64{given.At.X, given.At.Y}
			}
		}
		return kept[index]
	}
	for _, index := range p.ioPins {
		keep(index)
	}
	for i, c := range findConnections(p.plan) {
		for n, l := range c.links {
			if l.Macro < 0 {
				c.links[n].Terminal = keep(l.Terminal)
			}
		}
		macros = append(macros, p.macro(i, c))
	}
	for index, f := range p.families {
		for _, member := range f.members {
			macros[member].Family = index
		}
	}
	return macros, terminals
}

func (p packer) macro(index int, c connections) macroData {
	m, given := p.macros[index], p.Problem.Macros[index]
	data := macroData{
		Name: readable(given.Name), Size: [2]int64{given.Size.X, given.Size.Y}, Orient: int(m.at.Orient),
		Box: toRect(m.outline), Halo: toRect(m.halo), LabelBox: toRect(m.labelBox), Fixed: given.Fixed,
		Unplaced: m.unplaced, Style: m.style, Pins: mapSlice(m.pins, toRect), Labels: m.labels, Links: c.links,
		Figure: rectilinearOf(given.Parts).data(), HaloFigure: m.rectilinearHalo.data(),
	}
	if index < len(p.Masters) {
		data.Master = readable(p.Masters[index])
	}
	if len(p.Estimate.Cells) > 0 {
		data.Cells = p.points(mapSlice(c.cells, func(cell int32) geom.Point { return p.cell(int(cell)) }))
	}
	return data
}

// dotSide is the side of a square with the area of the cells that one dot of the cloud stands for.
func (p packer) dotSide() float32 {
	total := 0.0
	for _, c := range p.Problem.Cells {
		total += float64(c.Width) * float64(c.Height)
	}
	return float32(math.Sqrt(total / float64(min(max(len(p.Problem.Cells), 1), cloudCells))))
}

func (p packer) frame(f placer.Frame) frameData {
	return frameData{
		Stage:      readable(f.Stage),
		Corners:    p.points(mapSlice(f.Macros, func(at geom.Placement) geom.Point { return geom.Point{X: at.X, Y: at.Y} })),
		Orients:    mapSlice(f.Macros, func(at geom.Placement) byte { return byte(at.Orient) }),
		Clusters:   p.points(sample(f.Clusters, replayClusters)),
		Wirelength: finite(f.Wirelength),
		Overlap:    finite(f.Overlap),
	}
}

// points packs each point into 4 bytes.
func (p packer) points(points []geom.Point) []byte {
	share := func(offset, span int64) uint16 {
		return uint16(math.Round(math.MaxUint16 * min(max(float64(offset)/float64(span), 0), 1)))
	}
	packed := make([]byte, 0, 4*len(points))
	for _, at := range points {
		packed = binary.LittleEndian.AppendUint16(packed, share(at.X-p.bounds.X0, p.bounds.Width()))
		packed = binary.LittleEndian.AppendUint16(packed, share(at.Y-p.bounds.Y0, p.bounds.Height()))
	}
	return packed
}

func packMap(m placer.Map) mapData {
	values := mapSlice(m.Values, func(v float32) float64 { return max(finite(float64(v)), 0) })
	top := slices.Max(append(values, 0))
	if top == 0 {
		return mapData{}
	}
	return mapData{m.Columns, m.Rows, float32(top), mapSlice(values, func(v float64) byte { return byte(math.Round(255 * v / top)) })}
}

// finite replaces NaN and infinities by 0. JSON cannot hold them, and one of them would fail the whole report.
func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

func toRect(r geom.Rect) rect { return rect{r.X0, r.Y0, r.X1, r.Y1} }
