package lefdef

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"

	"dualplace/internal/grammar"
	"dualplace/internal/lex"
	"dualplace/internal/source"
)

func TestFaultyDEFSaysWhereAndWhat(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"DESIGN top ;\nHISTORY", "DESIGN top\nHISTORY", `f:6:1: found "HISTORY", expected ";"`},
		{"9000 ;\nVIAS 1 ;", "9000\nROW r unit 0 0 N ;\nVIAS 1 ;", `f:17:1: found "ROW", expected ";"`},
		{"MICRONS 1000", "MICRONS 0", "f:7:1: found 0 units per micron, expected 1 to 1000000"},
		{"MICRONS 1000", "MILS 1000", `f:7:16: found "MILS", expected "MICRONS"`},
		{"DIEAREA (", "DIEAREA 5 (", `f:11:9: found "5", expected a point "( x y )"`},
		{"( -100 0 )", "( * 0 )", `f:11:11: found "*", expected a number`},
		{"( -100 0 )", "( -100 0 0 )", `f:11:18: found "0", expected ")"`},
		{"0 0 N DO", "0 0 R0 DO", `f:12:17: found "R0", expected an orientation (N, S, E, W, FN, FS, FE or FW)`},
		{"unit 0 0", "unit 0 NaN", `f:12:15: found "NaN", expected a number`},
		{"DO 400", "DO -400", `f:12:22: found "-400", expected a number that is not negative`},
		{"STEP 200 0", "STEP 200000000 0", "f:12:1: found a statement that reaches 79800000000"},
		{"FS ;", "FS", `f:14:1: found "TRACKS", expected ";"`},
		{"m2 m4 ;", "m2 m4", `f:15:1: found "TRACKS", expected ";"`},
		{"TRACKS X", "TRACKS Z", `f:14:8: found "Z", expected "X" or "Y"`},
		{"TYPE FENCE", "TYPE FENSE", `found "FENSE", expected "FENCE" or "GUIDE"`},
		{"( 400 300 ) ", "", `f:21:40: found "+", expected a point`},
		{"END REGIONS", "- left ( 0 0 ) ( 1 1 ) ; END REGIONS", `found a second region "left"`},
		{"COMPONENTS 4", "COMPONETS 4", `f:30:5: found "COMPONENTS", expected "COMPONETS" after END`},
		{"SOFT 1 2 3 4", "SOFT 1 2 3", `f:24:55: found "+", expected a number`},
		{"SOFT 1 2 3 4", "SOFT 1 2 3 4 5", `f:24:57: found "5", expected "+" or ";"`},
		{"REGION left ;", "REGION left", `f:25:3: found "-", expected "+" or ";"`},
		{"+ FIXED ( 1000", "+ FIXD ( 1000", `f:26:7: found "FIXD", expected a component's clause`},
		{"+ FIXED ( 1000", "+FIXED ( 1000", `f:26:5: found "+FIXED", expected "+" or ";"`},
		{"( 1000 -2000 )", "( 1000 -2147483648 )", `f:26:20: found "-2147483648", expected a number within the limit of ±2147483647`},
		{"( 1000 -2000 )", "( 1e999 0 )", "within the limit"},
		{"+ UNPLACED", "+ UNPLACED + COVER ( 0 0 ) N", "expected only one of PLACED"},
		{"- pin inv", "- core/u1 inv", `f:29:5: found a second component "core/u1", expected each name once; the first is on line 28`},
		{"- pin inv", "- pin", `f:29:9: found "+", expected a master's name`},
		{"- pin inv", "pin inv", `f:29:3: found "pin", expected "-" or "END COMPONENTS"`},
		{"- pin inv", "- pin\x00 inv", `f:29:8: found the control character '\x00'`},
		{"END COMPONENTS\n", "", `f:30:1: found "PINS", expected "-" or "END COMPONENTS"`},
		{"DIRECTION INPUT", "DIRECTION IN", `found "IN", expected "INPUT" or "OUTPUT" or "INOUT" or "FEEDTHRU"`},
		{"- free + NET n2", "- free + NET", `f:38:16: found ";", expected a name`},
		{"- free + NET n2", "- free + USE FUN", `found "FUN", expected a use such as SIGNAL`},
		{"- free + NET n2", "- free + (", `f:38:12: found "(", expected a keyword`},
		{"PARTIAL 40.5", "PARTIAL 140", "expected a percentage from 0 to 100"},
		{"+ SOFT POLYGON", "+ SOFTT POLYGON", `found "SOFTT", expected "SOFT" or "PARTIAL" or "COMPONENT" or "PUSHDOWN"`},
		{"- PLACEMENT + SOFT", "- PLACMENT + SOFT", `expected "PLACEMENT" or "LAYER"`},
		{"( * a )", "( * a", `f:52:37: found "(", expected ")"`},
		{"WEIGHT 3", "WEIGHT -3", "a weight that is not negative"},
		{"+ USE CLOCK ;\n  - n2", "+ SOURCE USER\n  - n2", `f:52:3: found "-", expected "+" or ";"`},
		{"core/mem* + REGION", "core/mem* + REGON", `found "REGON", expected "REGION" or "SOFT" or "PROPERTY"`},
		{"+ REGION ( 0 0 ) ( 7 8 )", "+ REGION", `f:57:31: found ";", expected a region's name`},
		{"\nEND DESIGN", "", `found the end of the file, expected "END DESIGN"; the file is cut off`},
	} {
		// The padding keeps the test for binary files, which looks at their start, out of it.
		_, err := parseDEF(t, edited(t, "design.def", c.old, c.new, "#", "#"+strings.Repeat(" ", 1024)))
		saysThat(t, err, c.want)
	}
}

func TestFaultyLEFSaysWhereAndWhat(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"40 BY 20.5", "40 20.5", `f:19:11: found "20.5", expected "BY"`},
		{"40 BY 20.5", "40 BY 20,5", `f:19:14: found "20,5", expected a number`},
		{"40 BY 20.5", "40 BY -2", "f:19:3: found a SIZE of -2, expected a length that is not negative"},
		{"40 BY 20.5", "4e9 BY 2", `f:19:8: found "4e9", expected a number within the limit of ±1000000`},
		{"CLASS BLOCK", "CLASS BLOK", `f:16:9: found "BLOK", expected "CORE" or "BLOCK" or "PAD"`},
		{"ram 0 0 ;", "ram 0 0", `f:18:3: found "ORIGIN", expected ";"`},
		{"ORIGIN 1 -2", "ORIGIN x", `f:18:10: found "x", expected a number`},
		{"X R90", "X Z", `f:20:14: found "Z", expected ";"`},
		{"USE POWER", "USE POWDER", `f:37:9: found "POWDER", expected a use`},
		{"0.1 0.5 ;", "0.1 ;", `f:11:22: found ";", expected a number`},
		{"4 0 4 2", "4 0", `found ";", expected a number`},
		{"DO 3 BY", "DO 3000000 BY", "found an array wider than 1000000 microns"},
		{"END inv\n", "", `f:14:1: found "MACRO", expected "END inv"`},
		{"END a\n", "END b\n", `f:13:7: found "b", expected "a" after END`},
	} {
		_, err := parseLEF(t, edited(t, "cells.lef", c.old, c.new))
		saysThat(t, err, c.want)
	}
}

func TestAWrongFileIsCalledWhatItIs(t *testing.T) {
	for content, want := range map[string]string{
		"":                                 "the file is empty",
		"\ufeff \r\n":                      "the file is empty",
		gzipped(""):                        "the file is empty",
		"# nothing\n":                      "the file is empty but for comments",
		"\n<!DOCTYPE html>\n<html></html>": "a web page",
		"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n": "a Git LFS pointer",
		"PK\x03\x04....":               "a zip archive",
		gzipped(gzipped("END DESIGN")): "gzip inside gzip",
		"\x00\x06\x00\x02\x02\x58":     "GDSII",
		"\x7fELF\x02\x01\x01\x00":      "binary",
		"\xff\xfeV\x00E\x00R":          "UTF-16 text is damaged or cut off",
		"module top (a);\nendmodule\n": `:1:1: found "module", expected a`,
		"404: Not Found":               `:1:1: found "404:", expected a`,
	} {
		path := saved(t, content)
		_, asDEF := ReadDEF(t.Context(), path)
		_, asLEF := ReadLEF(t.Context(), "testdata/tech.lef", path)
		for _, err := range []error{asDEF, asLEF} {
			saysThat(t, err, want)
			if fault, ok := errors.AsType[Diagnostic](err); !ok || fault.File != path {
				t.Errorf("%v is no Diagnostic for %s", err, path)
			}
		}
	}
}

func TestLEFAndDEFAreNotMixedUp(t *testing.T) {
	for _, text := range []string{sample(t, "tech.lef"), sample(t, "cells.lef"), "SITE s CLASS CORE ; END s", "VERSION 5.8 ;\nEND LIBRARY"} {
		_, err := parseDEF(t, text)
		saysThat(t, err, "this is a LEF file, given as DEF")
	}
	_, err := parseLEF(t, sample(t, "design.def"))
	saysThat(t, err, `f:5:1: found "DESIGN", expected a LEF statement; this is a DEF file, given as LEF`)
}

func TestAMissingFileOrAFolderIsNamed(t *testing.T) {
	_, err := ReadDEF(t.Context(), "testdata/absent.def")
	saysThat(t, err, "testdata/absent.def: cannot read the file")
	equal(t, "is ErrNotExist", errors.Is(err, fs.ErrNotExist), true)
	_, err = ReadLEF(t.Context(), "testdata")
	saysThat(t, err, "testdata: cannot read the file: is a directory")
}

func TestACutOffDEFIsNeverTakenForWhole(t *testing.T) {
	text := strings.TrimSpace(sample(t, "design.def"))
	for end := strings.Index(text, "VERSION") + 1; end < len(text); end++ {
		_, err := parseDEF(t, text[:end])
		saysThat(t, err, "cut off")
	}
	packed := gzipped(text)
	for end := 2; end < len(packed); end++ {
		_, err := parseDEF(t, packed[:end])
		saysThat(t, err, "cut off")
	}
	_, err := parseDEF(t, packed[:len(packed)-8]+"\x00\x00\x00\x00"+packed[len(packed)-4:])
	saysThat(t, err, "the gzip data is damaged")
}

// END LIBRARY is optional, so a cut between two definitions cannot be seen.
func TestACutOffLEFNeverGivesPartOfADefinition(t *testing.T) {
	text := sample(t, "tech.lef") + sample(t, "cells.lef")
	whole := mustLEF(t, text)
	for end := strings.Index(text, "VERSION") + 1; end < len(text); end++ {
		cut, err := parseLEF(t, text[:end])
		if err != nil {
			saysThat(t, err, "cut off")
			continue
		}
		equal(t, "masters", len(cut.Masters), strings.Count(text[:end], "MACRO inv")+strings.Count(text[:end], "MACRO ram"))
		for name, master := range cut.Masters {
			equal(t, name, master, whole.Masters[name])
		}
		for i, layer := range cut.Layers {
			equal(t, layer.Name, layer, whole.Layers[i])
		}
	}
}

func TestInputPastALimitIsRefused(t *testing.T) {
	for want, text := range map[string]string{
		"a word of more than 65536 bytes":      "DESIGN " + strings.Repeat("x", lex.MaxWord+1) + " ;",
		"within the limit of 1048576 bytes":    `DESIGN "` + strings.Repeat("x", lex.MaxString) + `" ;`,
		"a statement of more than 1000000":     "DIEAREA " + strings.Repeat("(", grammar.MaxTokens),
		`f:1:10: found "(", expected a number`: "DIEAREA " + strings.Repeat("(", 100_000) + ";",
	} {
		_, err := parseDEF(t, text)
		saysThat(t, err, want)
	}
	sparse := saved(t, "")
	if err := os.Truncate(sparse, source.MaxSize+1); err != nil {
		t.Skip("no sparse files:", err)
	}
	_, err := ReadDEF(t.Context(), sparse)
	saysThat(t, err, "larger than the limit of 4 GiB")
}

func TestAGzipBombIsRefusedInLittleMemory(t *testing.T) {
	bomb := strings.Repeat(gzipped(strings.Repeat(" ", 4<<20)), 2000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := parseDEF(t, bomb)
	runtime.ReadMemStats(&after)
	saysThat(t, err, "unpacks to more than 200 times its size")
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 32<<20 {
		t.Errorf("8 GB of blanks took %d bytes", taken)
	}
}
