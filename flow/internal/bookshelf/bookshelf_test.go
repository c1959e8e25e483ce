package bookshelf

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

type files map[string]string

var mixed = files{
	"t.aux": "RowBasedPlacement : t.nodes t.nets t.wts t.pl t.scl\n",
	"t.nodes": `UCLA nodes 1.0
# Two cells, two macros and three kinds of pad.
NumNodes : 7
NumTerminals : 4
a 4 10
b 4 10
ram 20 15
rom 10 20 terminal
low 2 2 terminal
far 30 30 terminal
over 30 30 terminal_NI
`,
	"t.nets": `UCLA nets 1.0
NumNets : 3
NumPins : 8
NetDegree : 3 clk
 a I : 1 0
 ram I : 10 -2.5
 low O
NetDegree: 3
 b I : 1 0
 ram B : %-50 %50
 low O : 1 1
NetDegree : 2 clk
 rom
 far
`,
	"t.wts": "UCLA wts 1.0\na 40\nnet1 3\n",
	"t.pl": `UCLA pl 1.0
a 0 0 : N
b 0 0
ram 0 0 : N
rom 90 0 : FS /FIXED
low 0 8 : N
far -30 0 : N
over 5 0 : N /FIXED_NI
`,
	"t.scl": `UCLA scl 1.0
NumRows : 2
CoreRow Horizontal
 Coordinate : 0
 Height : 10
 Sitewidth : 1
 Sitespacing : 2
 Siteorient : 1
 Sitesymmetry : 1
 SubrowOrigin : 0 NumSites : 50
End
CoreRow Horizontal
 Coordinate : 10
 Height : 10
 Sitewidth : 2
 SubrowOrigin : 0 Numsites : 20
 SubrowOrigin : 50 Numsites : 25
End
`,
}

var blocks = files{
	"t.blocks": `UCSC blocks 1.0
NumSoftRectangularBlocks : 0
NumHardRectilinearBlocks : 2
NumTerminals : 1
x hardrectilinear 4 (0, 0) (0, 5) (8, 5) (8, 0)
y hardrectilinear 6 (1,1) (1,9) (3,9) (3,4) (6,4) (6,1)
p terminal
`,
	"t.nets": "NumNets : 1\nNetDegree : 3\np B\nx B\ny\n",
	"t.pl":   "p\t0\t7\n",
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// read writes the files into a new folder, packing those that end in .gz, and reads them.
func (f files) read(ctx context.Context, t *testing.T, main string, outline Outline) (*Circuit, *lefdef.Design, error) {
	t.Helper()
	folder := t.TempDir()
	for name, text := range f {
		content := []byte(text)
		if strings.HasSuffix(name, ".gz") {
			var packed bytes.Buffer
			w := gzip.NewWriter(&packed)
			_, err := w.Write(content)
			must(t, errors.Join(err, w.Close()))
			content = packed.Bytes()
		}
		must(t, os.WriteFile(filepath.Join(folder, name), content, 0o644))
	}
	parts, err := Find(ctx, filepath.Join(folder, main))
	if err != nil {
		return nil, nil, err
	}
	c, err := Read(ctx, parts, outline)
	if err != nil {
		return nil, nil, err
	}
	def, err := c.ReadPL(ctx, parts.PL)
	return c, def, err
}

func TestNodesBecomeCellsMacrosAndPads(t *testing.T) {
	packed := files{}
	for name, text := range mixed {
		packed[name+".gz"] = strings.ReplaceAll(text, "\n", "\r\n")
	}
	for _, f := range []files{mixed, packed} {
		c, def, err := f.read(t.Context(), t, "t.aux", Outline{})
		must(t, err)
		var classes []string
		var statuses []lefdef.Status
		for _, component := range def.Components {
			classes = append(classes, component.Name+" "+c.Library.Masters[def.MasterNames[component.Master]].Class)
			statuses = append(statuses, component.Status)
		}
		equal(t, classes, []string{"a CORE", "b CORE", "ram BLOCK", "rom BLOCK"})
		equal(t, statuses, []lefdef.Status{lefdef.Unplaced, lefdef.Unplaced, lefdef.Unplaced, lefdef.Fixed})
		equal(t, def.MasterNames, []string{"4x10_1", "20x15_1", "10x20_1"})
		equal(t, def.Die.Bounds(), lefdef.Rect{X1: 100_000, Y1: 20_000})
		equal(t, len(def.Rows), 3)

		ramPin := func(net int) lefdef.Box {
			return c.Library.Masters["20x15_1"].Pins[def.Nets[net].Connections[1].Pin].Shapes[0].Box
		}
		equal(t, ramPin(0), lefdef.Box{X0: 20, Y0: 5, X1: 20, Y1: 5})
		equal(t, ramPin(1), lefdef.Box{Y0: 15, Y1: 15})
		pads, weights := map[string]lefdef.Point{}, map[string]float64{}
		for _, pin := range def.Pins {
			pads[pin.Name] = pin.Ports[0].At
		}
		for _, net := range def.Nets {
			weights[net.Name] = net.Weight
		}
		equal(t, pads, map[string]lefdef.Point{"low": {X: 1000, Y: 9000}, "low:2": {X: 2000, Y: 10_000}, "far": {X: -15_000, Y: 15_000}})
		equal(t, weights, map[string]float64{"clk": 1, "net1": 3, "clk:2": 1})
	}
}

func TestLostWeightsAndMissingPlacesGetAWarning(t *testing.T) {
	for want, changed := range map[string]files{
		`"nte1", which is no net`: {"t.wts": "nte1 3\n"},
		"both a node and a net":   {"t.nets": "NetDegree : 2 a\na\nb\n", "t.wts": "a 3\n"},
		"taken as movable: ram":   {"t.pl": strings.Replace(mixed["t.pl"], "ram 0 0 : N\n", "", 1)},
	} {
		f := maps.Clone(mixed)
		maps.Copy(f, changed)
		c, _, err := f.read(t.Context(), t, "t.aux", Outline{})
		must(t, err)
		if got := c.Library.Warnings; len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %v, want one warning with %q", got, want)
		}
	}
}

func TestWriteListsEveryNode(t *testing.T) {
	c, def, err := mixed.read(t.Context(), t, "t.aux", Outline{})
	must(t, err)
	var text strings.Builder
	macros := []lefdef.Move{{Component: 2, At: lefdef.Point{X: 30_125, Y: 1000}, Orient: lefdef.W}}
	must(t, c.Write(&text, def, macros, []lefdef.Move{{Component: 1, At: lefdef.Point{X: 7000, Y: 500}}}))
	equal(t, text.String(), `UCLA pl 1.0

a 0 0 : N
b 7 0.5 : N
ram 30.125 1 : W /FIXED
rom 90 0 : FS /FIXED
low 0 8 : N /FIXED
far -30 0 : N /FIXED
over 5 0 : N /FIXED_NI
`)
}

func TestAnotherPLCannotMoveAPadAndMayLackTheTerminals(t *testing.T) {
	c, own, err := mixed.read(t.Context(), t, "t.aux", Outline{})
	must(t, err)
	path := filepath.Join(t.TempDir(), "other.pl")
	must(t, os.WriteFile(path, []byte("ram 1 2\nlow 50 8\n"), 0o644))
	def, err := c.ReadPL(t.Context(), path)
	must(t, err)
	equal(t, def.Pins, own.Pins)
	equal(t, def.Components[2].Status, lefdef.Placed)
	equal(t, def.Components[3], own.Components[3])
	equal(t, len(def.Warnings), 1)
}

func TestBlocksNeedOneKindOfOutline(t *testing.T) {
	share, size := 0.25, lefdef.Vector{X: 20, Y: 9}
	for outline, want := range map[Outline]lefdef.Rect{{WhiteSpace: &share}: {X1: 10_000, Y1: 10_000}, {Size: size}: {X1: 20_000, Y1: 9000}} {
		c, def, err := blocks.read(t.Context(), t, "t.blocks", outline)
		must(t, err)
		equal(t, def.Die.Bounds(), want)
		equal(t, def.MasterNames, []string{"8x5_1", "5x8_1"})
		equal(t, c.Library.Warnings[0].Line, 6)
	}
	for _, outline := range []Outline{{}, {size, &share}} {
		_, _, err := blocks.read(t.Context(), t, "t.blocks", outline)
		wantError(t, err, "give either --outline")
	}
	_, _, err := mixed.read(t.Context(), t, "t.aux", Outline{Size: size})
	wantError(t, err, "t.scl gives the core")
}

func wantError(t *testing.T, err error, phrase string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("want an error with %q, got %v", phrase, err)
	}
}

func TestAFaultIsNamedWithItsPlace(t *testing.T) {
	for _, test := range []struct{ file, old, faulty, want string }{
		{"t.aux", " t.nets", "", `:1:1: found no .nets`},
		{"t.aux", "t.wts", "u.wts", `:1:36: found no file "u.wts"`},
		{"t.aux", "t.wts", "t.pl", `:1:41: found a second .pl`},
		{"t.nodes", "b 4 10", "b 4", `:6:4: found the end of the line, expected a height`},
		{"t.nodes", "b 4 10", "b -4 10", `:6:3: found "-4", expected a width`},
		{"t.nodes", "b 4 10", "b 4e9 10", `:6:3: found "4e9", expected a width of at most 1000000`},
		{"t.nodes", "b 4 10", "a 4 10", `:6:1: found the node "a" again, after line 5`},
		{"t.nodes", "b 4 10", "b 4 10 soft", `:6:8: found "soft", expected the end of the line`},
		{"t.nodes", "b 4 10", "b\x01 4 10", `:6:2: found the control character`},
		{"t.nodes", "b 4 10", strings.Repeat("b", lex.MaxWord+1), `:6:1: found a word of more than`},
		{"t.nodes", "b 4 10\n", "", `:3:1: found 6 in the file, expected the 7 of NumNodes`},
		{"t.nets", " rom", " ron", `:13:2: found "ron", expected a node of`},
		{"t.nets", " far\n", "", `:12:1: found 1 pin, expected the 2 of NetDegree`},
		{"t.wts", "net1 3", "net1 -3", `:3:6: found "-3", expected a weight`},
		{"t.pl", ": FS", ": R9", `:5:12: found "R9", expected an orientation`},
		{"t.pl", "b 0 0", "a 0 0", `:3:1: found the node "a" again`},
		{"t.pl", "far -30 0 : N\n", "", `:8:1: found no place for the terminal "far"`},
		{"t.scl", " Height : 10\n", "", `:3:1: found an incomplete row`},
		{"t.scl", "NumSites : 50", "NumSites : 2000000000", `:3:1: found a row that ends past`},
		{"t.scl", "25\nEnd\n", "25\n", `:17:33: found the end of the file`},
		{"t.blocks", "x hardrectilinear", "x softrectangular", `:5:3: found a soft block`},
		{"t.blocks", "hardrectilinear 4", "hardrectilinear 2000000000", `:5:57: found the end of the line, expected "("`},
	} {
		f, main := maps.Clone(mixed), "t.aux"
		if test.file == "t.blocks" {
			f, main = maps.Clone(blocks), test.file
		}
		f[test.file] = strings.Replace(f[test.file], test.old, test.faulty, 1)
		_, _, err := f.read(t.Context(), t, main, Outline{})
		wantError(t, err, test.file+test.want)
	}
}

func TestACancelledReadEndsWithTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := mixed.read(ctx, t, "t.nodes", Outline{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzRead replaces one part by any text. What is accepted must be written as a .pl that gives the same places.
func FuzzRead(f *testing.F) {
	names := append(slices.Sorted(maps.Keys(mixed)), "t.blocks")
	for i, name := range names {
		f.Add(uint8(i), cmp.Or(mixed[name], blocks[name]))
	}
	f.Fuzz(func(t *testing.T, part uint8, text string) {
		name := names[int(part)%len(names)]
		set, main, outline := maps.Clone(mixed), "t.aux", Outline{}
		if name == "t.blocks" {
			set, main, outline = maps.Clone(blocks), name, Outline{WhiteSpace: new(0.1)}
		}
		if name == "t.aux" && strings.Contains(text, "/") {
			t.Skip("it may name a file outside the test's folder")
		}
		set[name] = text
		c, def, err := set.read(t.Context(), t, main, outline)
		if err != nil {
			return
		}
		var written bytes.Buffer
		must(t, c.Write(&written, def, nil, nil))
		path := filepath.Join(t.TempDir(), "out.pl")
		must(t, os.WriteFile(path, written.Bytes(), 0o644))
		again, err := c.ReadPL(t.Context(), path)
		must(t, err)
		for i, component := range def.Components {
			if component.Status == lefdef.Fixed {
				component.Line = again.Components[i].Line
				equal(t, again.Components[i], component)
			}
		}
	})
}
