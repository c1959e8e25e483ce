package design

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"dualplace/flow/internal/inputs"
	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer"
	"dualplace/placer/geom"
)

// Master is a LEF master in the design's units, measured from the lower-left corner of its outline.
type Master struct {
	Name string
	// TrackPinNames has the pin name of each of trackPins: the shapes of signal pins that should lie on routing tracks.
	TrackPinNames []string
	// Pins is filled for the masters of macros only.
	Pins []Pin

	lef       *lefdef.Master
	size      geom.Point
	trackPins []placer.TrackPin
	// supplyPins has the shapes of the power and ground pins, by name.
	supplyPins map[string][]geom.Rect
	// signalPins counts the pins that are neither power nor ground.
	signalPins int32
	// oversized marks a master that is a macro by its height, though not by its class.
	oversized bool
	// pins finds a pin by name. It is filled on first use, since most standard cells never need it.
	pins map[string]masterPin
}

type masterPin struct {
	centre geom.Point
	supply bool
}

// isBlock reports whether the master's instances are macros.
func (m *Master) isBlock() bool { return m.lef.Class == "BLOCK" || m.oversized }

// resolveMasters finds the LEF master for each master name of the DEF.
func (b *builder) resolveMasters() error {
	var missing []string
	b.masters = make([]*Master, len(b.DEF.MasterNames))
	for i, name := range b.DEF.MasterNames {
		lef := b.library.Masters[name]
		if lef == nil {
			lef = b.library.Masters[inputs.Unescape(name)]
		}
		if lef == nil {
			missing = append(missing, name)
			continue
		}
		// Rounding up keeps macros apart where the DEF's units are coarser than the LEF's.
		unitsRoundedUp := func(m lefdef.Microns) int64 { return int64(math.Ceil(float64(m)*float64(b.units) - roundingError)) }
		m := &Master{Name: name, lef: lef, size: geom.Point{X: unitsRoundedUp(lef.Size.X), Y: unitsRoundedUp(lef.Size.Y)}}
		if max(m.size.X, m.size.Y) > math.MaxInt32 {
			return fmt.Errorf("%s:%d: master %s is larger than %d database units", lef.File, lef.Line, name, math.MaxInt32)
		}
		m.oversized = b.tooTallForRows(m) && !b.hasPadSite(m)
		if m.isBlock() {
			b.findPins(m)
		}
		for _, pin := range lef.Pins {
			if !pin.Use.Supply() {
				m.signalPins++
			}
		}
		b.masters[i] = m
	}
	if missing == nil {
		return nil
	}
	first := slices.IndexFunc(b.DEF.Components, func(c lefdef.Component) bool { return b.masters[c.Master] == nil })
	slices.Sort(missing)
	return fmt.Errorf("%s:%d:1: found %s that no LEF defines: %s; add the missing files with --lef",
		b.DEF.File, b.DEF.Components[first].Line, words.Count(len(missing), "master"), words.List(missing, 200))
}

// shapeBox is the bounding box of a master's shape, in database units from the master's lower-left corner.
func (b *builder) shapeBox(m *Master, shape lefdef.Shape) geom.Rect {
	box, origin := shape.Box, m.lef.Origin
	moved := lefdef.Box{X0: box.X0 + origin.X, Y0: box.Y0 + origin.Y, X1: box.X1 + origin.X, Y1: box.Y1 + origin.Y}
	return geom.Rect(moved.Units(b.units))
}

// pinBox is the bounding box of a pin's shapes. For a pin without shapes it is the master's outline.
func (b *builder) pinBox(m *Master, pin lefdef.MasterPin) geom.Rect {
	if len(pin.Shapes) == 0 {
		return geom.Rect{X1: m.size.X, Y1: m.size.Y}
	}
	box := b.shapeBox(m, pin.Shapes[0])
	for _, shape := range pin.Shapes[1:] {
		box = box.Union(b.shapeBox(m, shape))
	}
	return box
}

// pin finds a pin by the name that the DEF uses. A pin that the master lacks is taken to be at the master's centre.
func (b *builder) pin(m *Master, name string) (_ masterPin, found bool) {
	if m.pins == nil {
		m.pins = make(map[string]masterPin, len(m.lef.Pins))
		for _, p := range m.lef.Pins {
			m.pins[inputs.NormalPinName(p.Name)] = masterPin{region.Centre(b.pinBox(m, p)), p.Use.Supply()}
		}
	}
	if pin, found := m.pins[name]; found {
		return pin, true
	}
	if pin, found := m.pins[inputs.NormalPinName(name)]; found {
		return pin, true
	}
	return masterPin{centre: region.Centre(m.box())}, false
}

// shapes are the master's obstructions and the shapes of its pins.
func (m *Master) shapes() []lefdef.Shape {
	shapes := slices.Clone(m.lef.Obstructions)
	for _, pin := range m.lef.Pins {
		shapes = append(shapes, pin.Shapes...)
	}
	return shapes
}

// outlineShapes are the shapes on an OVERLAP layer, which state an outline that is no rectangle.
func (b *builder) outlineShapes(m *Master) []lefdef.Shape {
	var shapes []lefdef.Shape
	for _, shape := range m.lef.Obstructions {
		if b.layer(shape.Layer).Type == "OVERLAP" || strings.EqualFold(shape.Layer, "OVERLAP") {
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

// layer finds a LEF layer by name. It returns the zero Layer if there is none.
func (b *builder) layer(name string) lefdef.Layer {
	for i := range b.library.Layers {
		if b.library.Layers[i].Name == name {
			return b.library.Layers[i]
		}
	}
	return lefdef.Layer{}
}

// Orients lists the orientations that the master's SYMMETRY allows, with rotations by 90 degrees only if quarterTurns
// is set. A master without SYMMETRY allows all.
func (m *Master) Orients(quarterTurns bool) []geom.Orient {
	symmetry := m.lef.Symmetry
	if symmetry == (lefdef.Symmetry{}) {
		symmetry = lefdef.Symmetry{X: true, Y: true, R90: true}
	}
	var allowed []geom.Orient
	for o := geom.N; o <= geom.E; o++ {
		// An orientation is a quarter turn (W), then a mirror about each axis; SYMMETRY X mirrors top and bottom.
		flipsY := o&geom.FS != 0
		flipsX := o&geom.FN != 0
		turns := o >= geom.W
		if (!flipsY || symmetry.X) && (!flipsX || symmetry.Y) && (!turns || quarterTurns && symmetry.R90) {
			allowed = append(allowed, o)
		}
	}
	if quarterTurns && symmetry.R90 && !slices.Contains(allowed, geom.E) {
		allowed = append(allowed, geom.E)
	}
	return allowed
}
