package lefdef

import (
	"context"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/def"
)

// ReadDEF reads a DEF file, on up to GOMAXPROCS goroutines. It needs no LEF. A fault in the file is returned as a Diagnostic.
func ReadDEF(ctx context.Context, path string) (*Design, error) {
	in, err := openInput(ctx, path)
	if err != nil {
		return nil, err
	}
	return readDesign(ctx, in)
}

// defKeywords start the statements that a missing semicolon must not swallow.
var defKeywords = []string{
	"DESIGN", "UNITS", "DIEAREA", "ROW", "TRACKS", "COMPONENTS", "PINS", "NETS", "SPECIALNETS", "BLOCKAGES", "REGIONS", "GROUPS", "END",
}

// defReader builds a Design. Sections can come in any order, so names are resolved when all are read.
type defReader struct {
	*input
	design *Design
	// netlist is nil unless it takes the place of the file's own.
	netlist *Design

	// The indices of names in the design's lists. They are nil until their section is read.
	components, ioPins map[string]int32
	masters, pinNames  interner

	// laterNets are the offsets of NETS sections that stand before the components or pins that they name.
	laterNets []int
	// specialNets are the offsets of the entries of SPECIALNETS.
	specialNets      []int
	componentRegions []componentRegion
	blockages        []anyBlockage
	regions          []*def.Region
	groups           []*def.Group
}

func readDesign(ctx context.Context, in *input) (*Design, error) {
	return (&defReader{input: in}).read(ctx)
}

func (r *defReader) read(ctx context.Context) (*Design, error) {
	r.design = &Design{File: r.path, source: r.file}
	if r.file.IsUTF16() {
		r.Warnings.Addf(0, "the file is UTF-16, and a copy with new places will be too; save it as UTF-8 for other tools")
	}
	for r.Kind != lex.EOF && !r.Is("END") {
		first := r.Token
		r.statement(ctx)
		r.design.statements = append(r.design.statements, statement{first.Keyword(), first.Offset, r.PreviousEnd})
	}
	r.design.statements = append(r.design.statements, statement{"END", r.Offset, r.End()})
	r.endDesign()
	for _, offset := range r.laterNets {
		r.MoveTo(offset)
		r.readNets(ctx)
	}
	if r.Err() == nil && r.netlist != nil {
		r.mergeNetlist()
	}
	if r.Err() == nil {
		r.resolveSpecialNets()
		r.resolveBlockages()
		r.resolveRegionsAndGroups(ctx)
	}
	if err := r.failure(ctx); err != nil {
		return nil, err
	}
	r.design.MasterNames, r.design.PinNames = r.masters.names, r.pinNames.names
	r.design.Warnings = r.warnings()
	return r.design, nil
}

func (r *defReader) statement(ctx context.Context) {
	switch r.Keyword() {
	case "DESIGN":
		r.Advance()
		r.design.Name = r.Name("the design's name")
		r.Expect(lex.Semicolon)
	case "UNITS":
		r.readUnits()
	case "DIEAREA":
		r.readDie()
	case "ROW":
		r.readRow()
	case "TRACKS":
		r.readTracks()
	case "COMPONENTS":
		r.readComponents(ctx)
	case "PINS":
		r.readPins(ctx)
	case "NETS":
		switch {
		case r.netlist != nil:
			r.skipSection(ctx)
		case r.components != nil && r.ioPins != nil:
			r.readNets(ctx)
		default:
			r.laterNets = append(r.laterNets, r.Offset)
			r.skipSection(ctx)
		}
	case "SPECIALNETS":
		r.readSpecialNets(ctx)
	case "BLOCKAGES":
		r.blockages = append(r.blockages, readList(ctx, r, readBlockage)...)
	case "REGIONS":
		r.regions = append(r.regions, readList(ctx, r, def.RegionRule.Parse)...)
	case "GROUPS":
		r.groups = append(r.groups, readList(ctx, r, def.ReadGroup)...)
	default:
		r.skip(ctx)
	}
}

// skip steps over what placement does not need.
func (r *defReader) skip(ctx context.Context) {
	switch keyword := r.Keyword(); keyword {
	case "VIAS", "STYLES", "NONDEFAULTRULES", "PINPROPERTIES", "SLOTS", "FILLS", "SCANCHAINS":
		r.skipSection(ctx)
	case "IOTIMINGS", "CONSTRAINTS", "ASSERTIONS", "FLOORPLANCONSTRAINTS", "TIMINGDISABLES", "PARTITIONS", "DEFAULTCAP":
		r.SkipBlock(keyword)
	case "TECHNOLOGY", "GCELLGRID", "COMPONENTMASKSHIFT", "ARRAY", "FLOORPLAN", "CANPLACE", "CANNOTOCCUPY":
		r.SkipStatement(defKeywords...)
	case "MACRO", "LAYER", "VIA", "VIARULE", "MANUFACTURINGGRID", "CLEARANCEMEASURE", "USEMINSPACING", "NOWIREEXTENSIONATPIN":
		r.failAsLEF(r.Token)
	case "SITE":
		// Old DEF has a SITE statement too, but there a number follows the name.
		site := r.Next()
		r.Advance()
		if _, isDEF := lex.Number(r.Text); !isDEF && r.Kind != lex.EOF {
			r.failAsLEF(site)
		}
		r.SkipStatement(defKeywords...)
	default:
		if r.skipShared(defKeywords) {
			return
		}
		r.skipUnknown("DEF", defKeywords)
		if r.Kind == lex.Minus {
			def.ReadEntries(ctx, r.Scanner, skipEntry)
			r.ExpectEnd(keyword)
		}
	}
}

func (r *defReader) failAsLEF(token lex.Token) {
	if token.End() == len(r.Source()) && !token.Is("LIBRARY") {
		r.ExpectedAt(token.Offset, "a DEF statement") // VIAS that is cut off reads VIA.
	}
	r.Failf(token.Offset, "found %s, expected a DEF statement; this is a LEF file, given as DEF", lex.Quote(token.Text))
}

func (r *defReader) endDesign() {
	if r.Is("END") {
		if after := lex.New(r.Source(), r.End()); after.Is("LIBRARY") {
			r.failAsLEF(after.Token)
		}
	}
	if !r.AcceptKeyword("END") || !r.Is("DESIGN") {
		r.Expected(`"END DESIGN"`)
		return
	}
	// A scanner of its own, because no fault in the rest is an error.
	rest := lex.New(r.Source(), r.End())
	if rest.Accept(lex.Semicolon); rest.Kind != lex.EOF {
		r.Warnings.Addf(rest.Offset, "ignored the text after END DESIGN")
	}
}

// readSection takes a section from its header to its END, and returns the batches that read filled.
func readSection[B any](ctx context.Context, r *defReader, read func(*lex.Scanner, *B)) (batches []*B, entries int) {
	offset := r.Offset
	header := def.HeaderRule.Parse(r.Scanner)
	batches, entries = def.ReadEntries(ctx, r.Scanner, read)
	r.endSection(string(header.Name))
	if r.Err() != nil {
		return nil, 0
	}
	if header.Count != nil && float64(*header.Count) != float64(entries) {
		r.Warnings.Addf(offset, "%s declares %.0f entries but has %d; all were read", header.Name, *header.Count, entries)
	}
	return batches, entries
}

// readList is readSection for the small sections.
func readList[T any](ctx context.Context, r *defReader, read func(*lex.Scanner) T) []T {
	batches, entries := readSection(ctx, r, func(s *lex.Scanner, batch *[]T) { *batch = append(*batch, read(s)) })
	list := make([]T, 0, entries)
	for _, batch := range batches {
		list = append(list, *batch...)
	}
	return list
}

func (r *defReader) skipSection(ctx context.Context) {
	header := def.HeaderRule.Parse(r.Scanner)
	def.ReadEntries(ctx, r.Scanner, skipEntry)
	r.endSection(string(header.Name))
}

func skipEntry(s *lex.Scanner, _ *struct{}) { def.SkipEntry(s) }

func (r *defReader) endSection(name string) {
	if !r.Is("END") {
		r.Expected(`"-" or ` + lex.Quote("END "+name))
	}
	r.ExpectEnd(name)
}

// interner numbers names in the order in which they first come. The zero value is ready to use.
type interner struct {
	names   []string
	numbers map[string]int32
}

func (t *interner) number(name string) int32 {
	number, known := t.numbers[name]
	if !known {
		if t.numbers == nil {
			t.numbers = map[string]int32{}
		}
		number = index32(len(t.names))
		t.names, t.numbers[name] = append(t.names, name), number
	}
	return number
}

// merge adds the names of a batch, and returns their numbers here.
func (t *interner) merge(batch interner) []int32 {
	numbers := make([]int32, len(batch.names))
	for i, name := range batch.names {
		numbers[i] = t.number(name)
	}
	return numbers
}

// index32 narrows a count of entries or lines.
func index32(i int) int32 { return int32(i) } // The limit on a file's size bounds it.
