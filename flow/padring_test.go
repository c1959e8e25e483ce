package flow_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"dualplace/flow"
	"dualplace/lefdef"
)

var ringMasters = `MACRO CORNER CLASS ENDCAP BOTTOMLEFT ; SIZE 10 BY 10 ; END CORNER
MACRO FILL CLASS PAD SPACER ; SIZE 1 BY 10 ; SITE io ; PIN V USE POWER ; PORT LAYER M3 ; RECT 0 4 1 5 ; END END V END FILL
MACRO BOND CLASS COVER ; SIZE 6 BY 6 ; PIN P PORT LAYER M9 ; RECT 0 0 6 6 ; END END P END BOND
MACRO SEAL CLASS RING ; SIZE 200 BY 200 ; OBS LAYER M1 ; RECT 0 0 200 1 ; RECT 0 199 200 200 ; RECT 0 0 1 200 ; RECT 199 0 200 200 ; END END SEAL
` + block("LOGO", 5, 5, "")

// chip is a die of 200 microns with a ring 18 deep. It has pads at the bottom, and one on the right with a bond pad and
// an IO pin.
func chip(bottomPads int) plan {
	p := plan{
		die: "( 0 0 ) ( 200000 200000 )", masters: ringMasters, floor: rows(24, 24, 176, 176) + "ROW pads io 18000 8000 N DO 164 BY 1 STEP 1000 0 ;\n",
		components: rams(2) + fixed("fill0", "FILL", 18, 8, "N") + fixed("sw", "CORNER", 8, 8, "N") + fixed("ne", "CORNER", 182, 182, "S") +
			fixed("seal", "SEAL", 0, 0, "N") + fixed("logo", "LOGO", 193, 2, "N") + fixed("fill1", "FILL", 19, 8, "N") +
			"- east PAD + PLACED ( 182000 120000 ) W ;\n" + fixed("bond", "BOND", 192, 122, "N"),
		pins: pin("out", 195, 125), nets: "- out ( PIN out ) ( bond P ) ;\n- q ( r1 Q ) ( east P ) ;\n- d ( r0 D ) ( south0 P ) ;\n",
		rest: section("SPECIALNETS", "- VDD ( fill0 V ) ( r0 VDD ) ( fill1 V ) + USE POWER ;"),
	}
	for i := range bottomPads {
		p.components += fixed(fmt.Sprint("south", i), "PAD", float64(25+13*i), 8, "N")
	}
	return p
}

func TestPicturesShowThePadRing(t *testing.T) {
	r := chip(2).setUp(t)
	if r.run(keys{"image": r.path("out.svg"), "report": r.path("out.html")}); r.err != nil {
		t.Fatal(r.err)
	}
	for name, kind := range map[string]string{"east": "pad", "ne": "corner", "fill1": "pad filler", "bond": "bond pad or cover", "seal": "frame"} {
		wantText(t, r.read("out.svg"), "<title>"+name+"</title>", ">"+kind+"</text>")
		wantText(t, r.read("out.html"), fmt.Sprintf(`{"kind":%q,"name":%q`, kind, name))
	}
	wantText(t, r.read("out.svg"), ">south1</text>")
	wantText(t, r.read("out.html"), `"name":"east","box":[182000,120000,192000,130000]`)
}

func TestAPlacedRingMovesWithTheDie(t *testing.T) {
	for _, c := range []struct {
		pads     int
		settings keys
		widthBy  string
	}{{1, nil, "core"}, {12, nil, "pad ring"}, {12, keys{"width": 300.5, "height": 250}, "settings"}} {
		r := chip(c.pads).setUp(t)
		sized, def := r.sized(c.settings)
		r.wantWarning("leaves out", "2 pad fillers, 1 pad row, the frame seal")
		die, at := def.Die.Bounds(), map[string]lefdef.Point{}
		for _, component := range def.Components {
			at[component.Name] = component.At
		}
		east := at["east"]
		for name, want := range map[string]lefdef.Point{
			"sw": {X: 8000, Y: 8000}, "ne": {X: die.X1 - 18000, Y: die.Y1 - 18000}, "logo": {X: die.X1 - 7000, Y: 2000},
			"east": {X: die.X1 - 18000, Y: east.Y / 1000 * 1000}, "bond": {X: east.X + 10000, Y: east.Y + 2000},
		} {
			if at[name] != want {
				t.Errorf("%v: %s is at %v on the die %v, want %v", c, name, at[name], die, want)
			}
		}
		if pin := def.Pins[0].Ports[0].At; pin != (lefdef.Point{X: east.X + 13000, Y: east.Y + 5000}) || east.Y < 18000 || east.Y+10000 > die.Y1-18000 {
			t.Errorf("%v: the pin is at %v and its pad at %v, on the die %v", c, pin, east, die)
		}
		free := int64(18000)
		for i := range c.pads {
			pad := at[fmt.Sprint("south", i)]
			if pad.Y != 8000 || pad.X < free || pad.X%1000 != 0 || pad.X+10000 > die.X1-18000 {
				t.Errorf("%v: pad %d is at %v, and there is room from %d on the die %v", c, i, pad, free, die)
			}
			free = pad.X + 10000
		}
		if sized.WidthSetBy != c.widthBy || die.X1%1000 != 0 || c.widthBy == "pad ring" && (die.X1 != 156000 || sized.HeightSetBy != "core") {
			t.Errorf("%v: the die %v is set by the %s and the %s", c, die, sized.WidthSetBy, sized.HeightSetBy)
		}
		out := r.read("out.def")
		wantText(t, out, "- VDD ( r0 VDD ) + USE POWER ;", "- east PAD + PLACED", fmt.Sprintf("COMPONENTS %d ;", len(def.Components)))
		if regexp.MustCompile("fill|seal|ROW pads").MatchString(out) {
			t.Errorf("%v: got\n%s", c, out)
		}
	}
}

func TestMacrosOfTheOldCoreAreNotTakenForBlocksOfTheNewRing(t *testing.T) {
	p := chip(1)
	p.components = strings.Replace(p.components, "- r1 RAM ;\n", fixed("r1", "RAM", 46, 30, "N"), 1)
	sized, _ := p.setUp(t).sized(keys{"unfix": "*", "width": 21})
	for _, m := range sized.Instances {
		if m.Name == "r1" && m.X > 25000 {
			t.Errorf("got %+v for the core %v", m, sized.Core)
		}
	}
}

// flatChip has one module, in which each port has a pad.
func flatChip(t *testing.T, pads int) *trial {
	text := fmt.Sprintf("module t(inout [%d:0] io); RAM ram (.D(n)); INV g (.A(io[0]), .Y(n));\n", pads-1)
	for i := range pads {
		text += fmt.Sprintf("PAD pad%d (.P(io[%[1]d]));\n", i)
	}
	r := plan{}.setUp(t)
	delete(r.settings, "def")
	r.settings["verilog"] = r.write("chip.v", text+"endmodule\n")
	return r
}

func TestUnplacedPadsGetTheirDepthAndTheirLength(t *testing.T) {
	for pads, want := range map[int]string{1: "core", 38: "pad ring"} {
		r := flatChip(t, pads)
		r.size(nil)
		wantText(t, r.stdout.String(), fmt.Sprint("room for ", pads, " pad"), "The die's size is set by the "+want)
		sized, _ := r.sized(nil)
		room := 2 * (int((sized.Die[2]-20)/10) + int((sized.Die[3]-20)/10))
		if sized.Core[0] < 10 || sized.Die[3]-sized.Core[3] < 10 || room < pads || want == "pad ring" && room > pads+4 || len(sized.Warnings) > 0 {
			t.Errorf("%d pads: the die %v around the core %v has room for %d; warnings %q", pads, sized.Die, sized.Core, room, sized.Warnings)
		}
	}
}

func TestEachSideGetsItsOwnMargin(t *testing.T) {
	r := flatChip(t, 1)
	for given, want := range map[string][4]float64{"12": {12, 12, 12, 12}, "11,14": {11, 14, 11, 14}, "11,12,13.5,16": {11, 12, 13.5, 16}} {
		s, _ := r.sized(keys{"core_margin": given})
		if got := [4]float64{s.Core[0], s.Core[1], s.Die[2] - s.Core[2], s.Die[3] - s.Core[3]}; got != want {
			t.Errorf("%s gives %v", given, got)
		}
	}
	r.size(keys{"core_margin": "12,12,9,12"})
	r.wantError(false, "9 um at the right", "depth of 10 um")
}

func TestIOPinsSetTheDieByTheirLayers(t *testing.T) {
	r := plan{}.setUp(t)
	delete(r.settings, "def")
	r.settings["verilog"] = r.write("wide.v", "module t(input [999:0] a); RAM ram (.D(a[0])); endmodule\n")
	perimeter := func(s flow.Sizing) float64 { return 2 * (s.Die[2] + s.Die[3]) }
	// A pin takes 0.44 microns on each of M1, M2 and M3.
	one := r.size(keys{"pin_layers": "M2,M3"})
	wantText(t, r.stdout.String(), "set by the IO pins")
	more, _ := r.sized(keys{"pin_layers": []string{"M1", "M2", "M3"}, "aspect": 1})
	if one.WidthSetBy != "IO pins" || perimeter(one) < 440 || perimeter(one) > 455 || perimeter(more) < 293 || perimeter(more) > 305 {
		t.Errorf("got the dies %v and %v, set by the %s", one.Die, more.Die, one.WidthSetBy)
	}
	for layers, want := range map[string]string{"M2,M7": `found "M7"`, "M1,M3": "a horizontal and a vertical"} {
		r.size(keys{"pin_layers": layers})
		r.wantError(false, "pin_layers", want)
	}
}

func TestTheTightestCoreHasRoomToPutPinsOnTracks(t *testing.T) {
	r := plan{floor: "TRACKS Y 350 DO 140 STEP 700 LAYER M3 ;\n", components: rams(6)}.setUp(t)
	sized, _ := r.sized(nil)
	if text := strings.Join(sized.Warnings, "\n"); strings.Contains(text, "off track") || sized.Core[2]*sized.Core[3] > 1.1*1200 {
		t.Errorf("the core %v has the warnings %s", sized.Core, text)
	}
}

func TestNoWireIsRoutedAcrossAPad(t *testing.T) {
	p := plan{
		die: "( 0 0 ) ( 200000 200000 )", floor: rows(70, 70, 130, 130), components: rams(1) + fixed("pad", "SOLID", 90, 10, "N"),
		masters: `MACRO SOLID CLASS PAD ; SIZE 30 BY 50 ;
			PIN OUTER PORT LAYER M2 ; RECT 14 0 16 1 ; END END OUTER PIN INNER PORT LAYER M2 ; RECT 14 49 16 50 ; END END INNER
			OBS LAYER M1 ; RECT 0 0 30 50 ; LAYER M2 ; RECT 0 1 30 49 ; LAYER M3 ; RECT 0 0 30 50 ; LAYER M9 ; RECT 0 0 30 50 ; END END SOLID
		`,
		pins: pin("a", 105, 30), nets: "- a ( PIN a ) ( pad OUTER ) ;\n- d ( pad INNER ) ( r0 D ) ;\n",
	}
	if r := p.place(t); r.Estimate.Overflow != 0 {
		t.Errorf("the overflow is %g", r.Estimate.Overflow)
	}
}

func TestConstraintsOnModulesHoldWhenSizeLeavesOutFillersOfTheNetlist(t *testing.T) {
	p := plan{
		die: "( 0 0 ) ( 200000 200000 )", masters: ringMasters + block("MEM", 10, 10, clockedMemory), floor: rows(24, 24, 176, 176),
		components: fixed("fill", "FILL", 18, 8, "N") + fixed("seal", "SEAL", 0, 0, "N") + fixed("pad", "PAD", 25, 8, "N"),
	}
	r := p.setUp(t)
	r.settings["verilog"] = r.write("chip.v", `module bank(input ck, input d); MEM m (.CK(ck), .D(d)); endmodule
		module t(input clk, input in); FILL fill (); SEAL seal (); PAD pad (); bank early (clk, in); bank late (clk, in); endmodule`)
	r.settings["lib"], r.settings["wire_rc"] = r.write("small.lib", clockedMemoryLiberty), "100,1"
	r.settings["sdc"] = r.write("t.sdc", `create_clock -period 500 clk
		set found [get_full_name [get_pins -of_objects [get_nets early/d]]]
		if {$found ne "early/m/D"} {error "found $found"}
		set_input_delay -clock clk 0 in`)
	if sized, _ := r.sized(nil); sized.Estimate.Timing == nil {
		t.Errorf("not timed: %q", sized.Warnings)
	}
}
