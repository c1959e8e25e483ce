package lefdef

import (
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/lef"
)

// The keywords that a missing semicolon must not swallow, in each kind of block.
var (
	masterKeywords   = []string{"CLASS", "SIZE", "ORIGIN", "SYMMETRY", "SITE", "PIN", "OBS", "END"}
	pinKeywords      = []string{"DIRECTION", "USE", "PORT", "END"}
	geometryKeywords = []string{"LAYER", "RECT", "POLYGON", "PATH", "VIA", "END"}
)

func (r *lefReader) readMaster() {
	offset := r.Next().Offset
	master := &Master{Name: r.Name("a master's name"), File: r.path, Line: r.lines.Line(offset)}
	for lef.InBlock(r.Scanner) {
		r.masterStatement(master)
	}
	r.ExpectEnd(master.Name)
	master.Pins = joinRepeatedPins(master.Pins)
	r.masters = append(r.masters, defined[*Master]{master, master.Name, offset})
}

func (r *lefReader) masterStatement(master *Master) {
	switch r.Keyword() {
	case "CLASS":
		master.Class, master.Subclass = r.readClass()
	case "SIZE":
		master.Size = r.readSize()
	case "ORIGIN":
		origin := lef.OriginRule.Parse(r.Scanner)
		master.Origin = Vector{Microns(origin.X), Microns(origin.Y)}
	case "SYMMETRY":
		master.Symmetry = Symmetry(*lef.SymmetryRule.Parse(r.Scanner))
	case "SITE":
		if r.Advance(); r.Kind == lex.Word {
			if master.Site == "" {
				master.Site = r.Text
			}
			r.SkipStatement(masterKeywords...)
		}
	case "PIN":
		master.Pins = append(master.Pins, r.readPin())
	case "OBS":
		master.Obstructions = append(master.Obstructions, r.readGeometry()...)
	case "DENSITY":
		lef.SkipToEnd(r.Scanner)
		r.ExpectKeyword("END")
	case "TIMING":
		r.SkipBlock("TIMING")
	case "MACRO":
		r.ExpectEnd(master.Name)
	case "FOREIGN", "PROPERTY", "SOURCE", "EEQ", "LEQ", "FIXEDMASK", "POWER", "GENERATOR", "GENERATE", "FUNCTION", "CLOCKTYPE":
		r.SkipStatement(masterKeywords...)
	default:
		r.skipUnknown("LEF", masterKeywords)
	}
}

// readClass brings the classes of old versions into those of the reference.
func (r *lefReader) readClass() (class, subclass string) {
	switch parsed := lef.ClassRule.Parse(r.Scanner); parsed.Class {
	case "NONE", "VIRTUAL":
		return "", ""
	case "BUMP":
		return "COVER", "BUMP"
	default:
		return string(parsed.Class), string(parsed.Subclass)
	}
}

func (r *lefReader) readPin() MasterPin {
	r.Advance()
	pin := MasterPin{Name: r.Name("a pin's name")}
	for lef.InBlock(r.Scanner) {
		switch r.Keyword() {
		case "DIRECTION":
			pin.Direction = string(r.pinProperties.Parse(lef.PinRule, r.Scanner).Direction)
		case "USE":
			pin.Use = Use(r.pinProperties.Parse(lef.PinRule, r.Scanner).Use)
		case "PORT":
			pin.Shapes = append(pin.Shapes, r.readGeometry()...)
		case "PIN", "OBS", "MACRO":
			r.ExpectEnd(pin.Name)
		default:
			r.SkipStatement(pinKeywords...)
		}
	}
	r.ExpectEnd(pin.Name)
	return pin
}

// joinRepeatedPins makes one pin of the PIN blocks that share a name.
func joinRepeatedPins(pins []MasterPin) []MasterPin {
	indices := make(map[string]int, len(pins))
	joined := pins[:0]
	for _, pin := range pins {
		if first, repeated := indices[pin.Name]; repeated {
			joined[first].Shapes = append(joined[first].Shapes, pin.Shapes...)
		} else {
			indices[pin.Name], joined = len(joined), append(joined, pin)
		}
	}
	return slices.Clip(joined)
}

// readGeometry takes a PORT or OBS block. The result is good until the next call.
func (r *lefReader) readGeometry() []Shape {
	r.shapes = r.shapes[:0]
	var layer string
	var pathWidth Microns
	for r.Advance(); lef.InBlock(r.Scanner); {
		switch keyword := r.Keyword(); keyword {
		case "LAYER":
			r.Advance()
			if layer, pathWidth = r.Text, 0; r.Kind != lex.Word {
				r.Expected("a layer's name")
			}
			r.SkipStatement(geometryKeywords...)
		case "WIDTH":
			pathWidth = r.readLength()
		case "RECT", "POLYGON", "PATH", "VIA":
			r.shape.Read(r.Scanner, keyword)
			r.shapes = append(r.shapes, shapeOf(keyword, r.shape, layer, pathWidth))
		case "CLASS", "PROPERTY":
			r.SkipStatement(geometryKeywords...)
		case "PORT", "PIN", "OBS", "MACRO":
			r.ExpectKeyword("END")
		default:
			r.skipUnknown("LEF", geometryKeywords)
		}
	}
	r.ExpectKeyword("END")
	return r.shapes
}

func shapeOf(keyword string, parsed lef.Shape, layer string, pathWidth Microns) Shape {
	low, high := parsed.Points[0], parsed.Points[0]
	for _, point := range parsed.Points[1:] {
		low = lef.Vector{X: min(low.X, point.X), Y: min(low.Y, point.Y)}
		high = lef.Vector{X: max(high.X, point.X), Y: max(high.Y, point.Y)}
	}
	spread := parsed.Spread
	box := Box{
		Microns(low.X + min(spread.X, 0)), Microns(low.Y + min(spread.Y, 0)),
		Microns(high.X + max(spread.X, 0)), Microns(high.Y + max(spread.Y, 0)),
	}
	shape := Shape{Layer: layer, Box: box}
	switch {
	case keyword == "VIA":
		shape.Layer = ""
	case keyword == "PATH":
		shape.Box = Box{box.X0 - pathWidth/2, box.Y0 - pathWidth/2, box.X1 + pathWidth/2, box.Y1 + pathWidth/2}
	case keyword == "POLYGON" && spread == lef.Vector{}:
		shape.Polygon = make([]Vector, len(parsed.Points))
		for i, point := range parsed.Points {
			shape.Polygon[i] = Vector{Microns(point.X), Microns(point.Y)}
		}
	}
	return shape
}
