package flow_test

import (
	"slices"
	"strings"
	"testing"
)

// rerun places another plan in the same folder, keeping the named file.
func (r *trial) rerun(p plan, kept string, more keys) *trial {
	r.write("in.def", p.text())
	r.settings["keep"] = r.path(kept)
	return r.run(more)
}

func TestAnEditedDesignKeepsItsFloorplanFromTheFilesThatTheRunReplaces(t *testing.T) {
	for _, kept := range []string{"out.def", "out.json"} {
		r := plan{components: rams(4)}.pulled(4, 0, 50).setUp(t)
		r.settings["json"] = r.path("out.json")
		before := r.run(keys{"keep": r.path(kept)}).Instances
		r.wantWarning("the first to write")
		r.rerun(plan{components: rams(5)}.pulled(5, 100, 50), kept, keys{"image": r.path("out.svg")})
		if r.err != nil || !slices.Equal(r.Instances[:4], before) {
			t.Fatalf("%s: %v; the macros went from %v to %v", kept, r.err, before, r.Instances)
		}
		wantText(t, r.stdout.String(), "Kept 4 of 4 macros", "New: r4", "A run without --keep would score about")
		wantText(t, r.read("out.json"), `"stayed": 4`, `"fresh_gain": 0.`)
		wantText(t, r.read("out.svg"), "new macro")
	}
}

func TestAMacroOffTheNewDieMovesAndIsShown(t *testing.T) {
	r := plan{}.setUp(t)
	r.write("old.def", plan{components: fixed("r0", "RAM", 0, 0, "FS") + fixed("r1", "RAM", 80, 40, "N") + fixed("gone", "ROM", 0, 50, "N")}.text())
	r.rerun(plan{die: "( 0 0 ) ( 95000 100000 )", components: rams(2)}, "old.def", keys{"image": r.path("out.svg")})
	if r.err != nil || r.Kept.Stayed != 1 || len(r.Kept.Moved) != 1 || r.ram(1) != box(75, 40, 95, 50) || r.Instances[0].Orientation != "FS" {
		t.Fatalf("%v: %+v, %+v", r.err, r.Kept, r.Instances)
	}
	wantText(t, r.stdout.String(), "Moved: r1 (by 5 um)")
	wantText(t, r.read("out.svg"), "moved macro", "earlier place")
}

func TestEarlierPlacesAreConvertedFromOtherUnits(t *testing.T) {
	r := plan{}.setUp(t)
	r.write("old.def", strings.Replace(plan{components: fixed("r0", "RAM", 60, 80, "N")}.text(), "MICRONS 1000", "MICRONS 2000", 1))
	if r.rerun(plan{components: rams(1)}, "old.def", nil); r.err != nil || r.ram(0) != box(30, 40, 50, 50) {
		t.Errorf("%v: %+v", r.err, r.Instances)
	}
}

func TestAStatedArrayIsKeptWithItsMirrors(t *testing.T) {
	p := plan{components: rams(4)}.with(keys{"arrays": []any{keys{"instance": "r*", "rows": 2, "columns": 2}}})
	r := p.pulled(4, 100, 100).place(t)
	before := r.Instances
	if r.rerun(p.pulled(4, 0, 0), "out.def", nil); r.err != nil || !slices.Equal(r.Instances, before) {
		t.Errorf("%v; the macros went from %v to %v", r.err, before, r.Instances)
	}
}

func TestAFileThatCannotBeKeptIsRefusedByName(t *testing.T) {
	p := plan{components: rams(1)}
	r := p.setUp(t)
	r.rerun(p, "missing.def", nil).wantError(false, "--keep", "missing.def")
	for text, phrase := range map[string]string{
		"{\n\"instances\": [,": "old.json:2", `[{"instances": []}]`: "found other JSON", `{"instances": [{"name": "r0"}]}`: `"r0" needs`,
	} {
		r.write("old.json", text)
		r.rerun(p, "old.json", nil).wantError(false, "--keep", phrase)
	}
	r.rerun(p, "old.json", keys{"tcl": r.path("old.json")}).wantError(false, "would overwrite the input")
	r.rerun(p, "in.def", nil).wantWarning("has a place for none of the macros")
}

func TestBanksWithNoCellsSaySo(t *testing.T) {
	plan{components: rams(2)}.with(keys{"style": "banks"}).place(t).wantWarning("--style banks", "free style")
}

func TestEveryFileThatPlaceWritesCanBeKeptAndReplaced(t *testing.T) {
	for name, key := range map[string]string{"a.tcl": "tcl", "a.cfg": "librelane_cfg", "a.yaml": "librelane_macros", "a.json": "librelane_macros"} {
		p := plan{components: strings.ReplaceAll(rams(3), "- r2 ", `- u/r\[2\] `)}
		r := p.pulled(2, 0, 50).setUp(t)
		before := r.run(keys{key: r.path(name), "keep": r.path(name)}).Instances
		r.wantWarning("the first to write")
		if r.rerun(p.pulled(2, 100, 50), name, keys{key: r.path(name)}); r.err != nil || r.Kept.Stayed != 3 || !slices.Equal(r.Instances, before) {
			t.Errorf("%s: %v; the macros went from %v to %v", name, r.err, before, r.Instances)
		}
	}
}

func TestChangedNamesAreToldAndAmbiguousOnesAreNotGuessed(t *testing.T) {
	r := plan{}.setUp(t)
	r.write("old.cfg", "core/a 0 0 N\ncore/b 30 0 FS\nio/buffer 60 0 N\nx/y_z 0 50 N\nx_y/z 30 50 N\n")
	r.rerun(plan{components: "- soc/core/a RAM ;\n- soc/core/b RAM ;\n- io.buffer RAM ;\n- x_y_z RAM ;\n"}, "old.cfg", keys{"json": r.path("out.json")})
	if r.err != nil || r.Kept.Stayed != 3 || r.ram(1) != box(30, 0, 50, 10) {
		t.Fatalf("%v: %+v, %+v", r.err, r.Kept, r.Instances)
	}
	wantText(t, r.stdout.String(), `2 macros across a change of prefix "" to "soc/": soc/core/a was core/a`, "change of dividers: io.buffer", "New: x_y_z")
	r.wantWarning("does not guess", "x_y_z (may be x/y_z or x_y/z)")
	wantText(t, r.read("out.json"), `"changed": "dividers"`, `"candidates"`)
}
