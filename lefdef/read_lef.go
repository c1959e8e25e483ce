package lefdef

import (
	"context"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
	"dualplace/internal/parallel"
	"dualplace/lefdef/internal/lef"
)

// ReadLEF reads LEF files, given in any order, into one library. A fault in a file is returned as a Diagnostic.
//
// Of a master that is defined twice, the first definition holds. Layers, sites and the grid come first from
// the technology file, which is the one with the most routing layers.
func ReadLEF(ctx context.Context, paths ...string) (*Library, error) {
	files, failures := make([]*lefReader, len(paths)), make([]error, len(paths))
	parallel.While(ctx, len(paths), func(i int) bool {
		in, err := openInput(ctx, paths[i])
		if err == nil {
			files[i], err = readLibraryFile(ctx, in)
		}
		failures[i] = err
		return err == nil
	})
	for _, err := range failures {
		if err != nil {
			return nil, err
		}
	}
	return mergeLibrary(files), nil
}

// lefKeywords start the statements that a missing semicolon must not swallow.
var lefKeywords = []string{"MACRO", "LAYER", "SITE", "UNITS", "MANUFACTURINGGRID", "END"}

// defined is something with the offset of its definition.
type defined[T any] struct {
	value  T
	name   string
	offset int
}

// lefReader holds the definitions of one file.
type lefReader struct {
	*input
	unitsPerMicron int64
	grid           defined[Microns]
	layers         []defined[Layer]
	sites          []defined[Site]
	masters        []defined[*Master]

	// needsEnd is set while a file of a version that requires END LIBRARY has not had it.
	needsEnd      bool
	pinProperties grammar.Memo[lef.PinProperty]
	// shape and shapes are scratch space.
	shape  lef.Shape
	shapes []Shape
}

func readLibraryFile(ctx context.Context, in *input) (*lefReader, error) {
	r := &lefReader{input: in, pinProperties: grammar.Memo[lef.PinProperty]{}}
	for r.Kind != lex.EOF {
		r.statement()
	}
	if r.needsEnd {
		r.Warnings.Addf(r.PreviousEnd, "the file lacks END LIBRARY, which LEF before 5.6 requires; check that it is not cut off")
	}
	return r, r.failure(ctx)
}

func (r *lefReader) statement() {
	switch r.Keyword() {
	case "VERSION":
		version, isNumber := lex.Number(lex.New(r.Source(), r.End()).Text)
		r.needsEnd = isNumber && version < 5.6
		r.SkipStatement(lefKeywords...)
	case "UNITS":
		r.readUnits()
	case "MANUFACTURINGGRID":
		r.grid.offset = r.Offset
		r.grid.value = r.readLength()
	case "LAYER":
		r.readLayer()
	case "SITE":
		r.readSite()
	case "MACRO":
		r.readMaster()
	case "END":
		// Reading goes on, because libraries are often joined with cat.
		r.ExpectEnd("LIBRARY")
		r.needsEnd = false
	default:
		r.skip()
	}
}

// skip steps over what placement does not need.
func (r *lefReader) skip() {
	switch keyword := r.Keyword(); keyword {
	case "VIA", "VIARULE":
		lef.SkipNamedBlock(r.Scanner)
	case "NONDEFAULTRULE":
		lef.SkipNonDefaultRule(r.Scanner)
	case "ARRAY":
		r.Advance()
		r.SkipBlock(r.Name("an array's name"))
	case "SPACING", "IRDROP", "NOISETABLE", "CORRECTIONTABLE":
		r.SkipBlock(keyword)
	case "FIXEDMASK", "NOWIREEXTENSIONATPIN", "USEMINSPACING", "CLEARANCEMEASURE", "MAXVIASTACK", "MINFEATURE", "DIELECTRIC",
		"UNIVERSALNOISEMARGIN", "EDGERATETHRESHOLD1", "EDGERATETHRESHOLD2", "EDGERATESCALEFACTOR", "PROPERTY",
		"ANTENNAINPUTGATEAREA", "ANTENNAINOUTDIFFAREA", "ANTENNAOUTPUTDIFFAREA",
		"INPUTPINANTENNASIZE", "OUTPUTPINANTENNASIZE", "INOUTPINANTENNASIZE":
		r.SkipStatement(lefKeywords...)
	case "DESIGN", "DIEAREA", "COMPONENTS", "PINS", "NETS", "ROW", "TRACKS":
		r.failAsDEF()
	default:
		if !r.skipShared(lefKeywords) {
			r.skipUnknown("LEF", lefKeywords)
		}
	}
}

func (r *lefReader) failAsDEF() {
	r.Failf(r.Offset, "found %s, expected a LEF statement; this is a DEF file, given as LEF", lex.Quote(r.Text))
}

func (r *lefReader) readUnits() {
	for r.Advance(); lef.InBlock(r.Scanner); {
		switch offset := r.Offset; r.Keyword() {
		case "DATABASE":
			r.unitsPerMicron = max(r.unitsPerMicron, r.checkUnits(offset, float64(lef.UnitsRule.Parse(r.Scanner).PerMicron)))
		case "DISTANCE":
			r.failAsDEF()
		default:
			r.SkipStatement("DATABASE", "END")
		}
	}
	r.ExpectEnd("UNITS")
}

func (r *lefReader) readLayer() {
	offset := r.Next().Offset
	layer := Layer{Name: r.Name("a layer's name")}
	for lef.InBlock(r.Scanner) {
		switch r.Keyword() {
		case "TYPE":
			layer.Type = string(lef.LayerTypeRule.Parse(r.Scanner).Type)
		case "DIRECTION":
			layer.Direction = string(lef.DirectionRule.Parse(r.Scanner).Direction)
		case "PITCH":
			layer.Pitch = r.readPair()
		case "OFFSET":
			layer.Offset, layer.HasOffset = r.readPair(), true
		case "WIDTH":
			layer.Width = r.readLength()
		case "SPACING", "SPACINGTABLE":
			layer.Spacing = max(layer.Spacing, Microns(lef.WidestSpacing(r.Scanner)))
		case "RESISTANCE":
			layer.Resistance = lef.Parasitic(r.Scanner, "RPERSQ")
		case "CAPACITANCE":
			layer.Capacitance = lef.Parasitic(r.Scanner, "CPERSQDIST")
		case "EDGECAPACITANCE":
			layer.EdgeCapacitance = lef.Parasitic(r.Scanner, "")
		case "PROPERTY":
			layer.Backside = lef.IsBackside(r.Scanner) || layer.Backside
		case "ACCURRENTDENSITY", "DCCURRENTDENSITY":
			lef.SkipCurrentDensity(r.Scanner)
		default:
			r.SkipStatement("TYPE", "DIRECTION", "PITCH", "END")
		}
	}
	r.ExpectEnd(layer.Name)
	r.layers = append(r.layers, defined[Layer]{layer, layer.Name, offset})
}

func (r *lefReader) readSite() {
	offset := r.Next().Offset
	name := r.Name("a site's name")
	var site Site
	for lef.InBlock(r.Scanner) {
		switch r.Keyword() {
		case "CLASS":
			site.Class = string(lef.SiteClassRule.Parse(r.Scanner).Class)
		case "SIZE":
			site.Size = r.readSize()
		default:
			r.SkipStatement("CLASS", "SIZE", "END")
		}
	}
	r.ExpectEnd(name)
	r.sites = append(r.sites, defined[Site]{site, name, offset})
}

func (r *lefReader) readLength() Microns {
	keyword := r.Token
	length := Microns(lef.LengthRule.Parse(r.Scanner).Value)
	r.checkNotNegative(keyword, length)
	return length
}

func (r *lefReader) readPair() Vector {
	pair := lef.PairRule.Parse(r.Scanner)
	if pair.Y == nil {
		pair.Y = &pair.X
	}
	return Vector{Microns(pair.X), Microns(*pair.Y)}
}

func (r *lefReader) readSize() Vector {
	keyword := r.Token
	parsed := lef.SizeRule.Parse(r.Scanner)
	size := Vector{Microns(parsed.Width), Microns(parsed.Height)}
	r.checkNotNegative(keyword, min(size.X, size.Y))
	return size
}

func (r *lefReader) checkNotNegative(keyword lex.Token, length Microns) {
	if length < 0 {
		r.Failf(keyword.Offset, "found a %s of %g, expected a length that is not negative", keyword.Keyword(), length)
	}
}
