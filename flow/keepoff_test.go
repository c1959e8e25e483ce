package flow_test

import (
	"fmt"
	"strings"
	"testing"
)

// wires is a power net with a vertical stripe, 1 micron wide, at each x.
func wires(layer, shape string, y0, y1 int, xs ...int) string {
	var text strings.Builder
	for k, x := range xs {
		fmt.Fprintf(&text, "%s %s 1000 + SHAPE %s ( %d %d ) ( * %d )\n", []string{"+ ROUTED", "NEW"}[min(k, 1)], layer, shape, x*1000, y0*1000, y1*1000)
	}
	return text.String()
}

func powerNet(wiring ...string) string {
	return section("SPECIALNETS", "- VDD + USE POWER\n"+strings.Join(wiring, "")+";")
}

func routingBlockage(layer string, x0, y0, x1, y1 int) string {
	return section("BLOCKAGES", fmt.Sprintf("- LAYER %s RECT ( %d %d ) ( %d %d ) ;", layer, x0*1000, y0*1000, x1*1000, y1*1000))
}

func TestAMacroKeepsOffIOPinsOfItsOwnLayersOnly(t *testing.T) {
	probe := func(layer string) plan {
		return plan{pins: "- probe + NET probe + LAYER " + layer + " ( 0 -20000 ) ( 6000 20000 ) + FIXED ( 0 50000 ) N ;\n"}
	}
	probe("M1").holding(rams(1)).pulled(1, 0, 50).place(t).wantIn(box(6, 40, 27, 60), 0)
	probe("M2").holding(rams(1)).pulled(1, 0, 50).place(t).wantIn(box(0, 40, 21, 60), 0)
	r := probe("M1").holding(fixed("r0", "RAM", 0, 50, "N")).check(t, "metal")
	wantText(t, r.stderr.String(), "r0 lies on IO pin probe: on M1")
}

func TestAnIOPinMayLieOnThePinThatItDrives(t *testing.T) {
	p := plan{components: fixed("r0", "RAM", 0, 48, "N")}
	p.pulled(1, 0, 50).check(t)
	p.pins = pin("other", 0, 50)
	p.check(t, "metal")
}

func TestAMacroKeepsOffFixedWiringWhereThereIsRoom(t *testing.T) {
	p := plan{rest: powerNet(wires("M1", "STRIPE", 0, 100, 10, 25, 60))}
	r := p.holding(rams(2)).pulled(2, 0, 50).place(t)
	r.wantIn(box(25, 0, 60, 100), 0, 1)
	r.wantNoWarning("anew")
	p.holding(fixed("r0", "RAM", 0, 0, "N")).check(t, "metal")
}

func TestAMacroKeepsItsDistanceFromMetalUnlessThatLeavesNoRoom(t *testing.T) {
	p := plan{
		masters:    block("SLOT", 20, 10, pinD+"OBS LAYER M1 ; RECT 1 0 9 10 ; RECT 10 0 20 10 ; END"),
		components: "- r0 SLOT ;", pins: "- probe + NET probe + LAYER M1 ( 9000 -50000 ) ( 10000 50000 ) + FIXED ( 0 50000 ) N ;\n",
	}.pulled(1, 0, 50)
	if x := p.place(t).Instances[0].X; x < 10100 || x > 11000 {
		t.Errorf("the macro is at %d, not just clear of the pin", x)
	}
	p.die = "( 0 0 ) ( 22000 100000 )"
	if x := p.place(t).Instances[0].X; x != 0 {
		t.Errorf("the macro is at %d, not astride the pin", x)
	}
}

func TestAWireMayLieOnThePowerPinThatItFeeds(t *testing.T) {
	p := plan{components: fixed("r0", "RAM", 0, 0, "N"), rest: powerNet(wires("M3", "STRIPE", 0, 100, 10))}
	p.check(t)
	p.rest = strings.Replace(p.rest, "POWER", "GROUND", 1)
	p.check(t, "metal")
}

func TestAFullPowerGridGivesWayWithAWarning(t *testing.T) {
	for name, p := range map[string]plan{
		"stripes": {components: rams(2), rest: powerNet(wires("M1", "STRIPE", 0, 100, 10, 25, 40, 55, 70, 85))},
		"rails":   {components: rams(2), rest: powerNet(wires("M1", "FOLLOWPIN", 0, 100, 10, 60))},
		"stripes cut for the former place": {
			components: fixed("r0", "RAM", 75, 88, "N"), settings: keys{"unfix": "*"},
			rest: powerNet(wires("M1", "STRIPE", 0, 100, 10, 25, 40, 55, 70), strings.Replace(wires("M1", "STRIPE", 0, 85, 85), "+ ROUTED", "NEW", 1)),
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := p.pulled(1, 0, 50).place(t)
			r.wantIn(box(0, 35, 25, 65), 0)
			r.wantWarning("wiring on M1", "net VDD", "make them anew")
		})
	}
}

func TestWiringGivesWayIfItLeavesRoomForOneMacroButNotForAll(t *testing.T) {
	p := plan{die: "( 0 0 ) ( 60000 12000 )", components: rams(2), rest: powerNet(wires("M1", "STRIPE", 0, 12, 25, 40, 55))}
	r := p.setUp(t).run(nil)
	if r.wantWarning("make them anew"); r.err != nil {
		t.Error(r.err)
	}
}

func TestWhatWasMadeForAFormerPlaceIsNamed(t *testing.T) {
	p := plan{components: fixed("r0", "RAM", 70, 70, "N"), settings: keys{"unfix": "*"}}.pulled(1, 0, 0)
	p.rest = powerNet(wires("M2", "BLOCKRING", 68, 82, 68, 92))
	p.place(t).wantWarning("wiring was made for the former place of r0", "net VDD", "anew")
	p.rest = powerNet(wires("M2", "STRIPE", 0, 100, 40))
	p.place(t).wantNoWarning("former")

	p.rest = routingBlockage("M2", 70, 70, 90, 80)
	p.place(t).wantWarning("former place of r0", "routing blockage of line")
	p.holding(rams(1)).place(t).wantWarning("former place of r0")
	p.with(keys{"unfix": []string{}}).place(t).wantNoWarning("former")

	p.rest = strings.Replace(p.rest, "RECT", "+ COMPONENT r0 RECT", 1)
	p.holding(rams(1)).place(t).wantWarning("blockages tied to macros")
}

func TestPinsStayOutOfRoutingBlockagesButBodiesNeedNot(t *testing.T) {
	p := plan{rest: routingBlockage("M3", 0, 0, 50, 100)}
	r := p.holding(rams(1)).pulled(1, 0, 50).place(t)
	if m := r.Instances[0]; m.X < 50000 && (m.X < 30400 || m.Orientation == "N" || m.Orientation == "FS") || m.X > 51000 {
		t.Errorf("the macro is at %d %s", m.X, m.Orientation)
	}
	p.holding(fixed("r0", "RAM", 10, 10, "N")).check(t, "pin_access")
	p.holding(fixed("r0", "RAM", 30, 10, "FN")).check(t)

	p.rest = routingBlockage("M3", 0, 0, 100, 100)
	r = p.holding(rams(1)).setUp(t).run(nil)
	if r.wantWarning("no wire can reach pins of r0", "remove those blockages"); r.err != nil {
		t.Error(r.err)
	}
}

func TestMetalBeyondTheSizeStaysOnTheDieAndOffOtherMacros(t *testing.T) {
	p := plan{masters: block("WIDE", 20, 10, pinD+"OBS LAYER M1 ; RECT -8 0 20 10 ; END")}.with(keys{"macros": []keys{{"instance": "*", "orientations": "N"}}})
	p.die = "( 0 0 ) ( 100000 12000 )"
	r := p.holding("- r0 WIDE ;\n- r1 WIDE ;").pulled(2, 0, 11).place(t)
	if a, b := r.Instances[0].X, r.Instances[1].X; min(a, b) < 8000 || max(a, b)-min(a, b) < 28000 || max(a, b) > 38000 {
		t.Errorf("the macros are at %d and %d", a, b)
	}
	p.holding(fixed("r0", "WIDE", 7, 0, "N")).check(t, "metal")
	p.holding(fixed("r0", "WIDE", 27, 0, "N")+fixed("r1", "RAM", 0, 0, "N")).check(t, "metal")
	p.holding(fixed("r0", "WIDE", 28, 0, "N") + fixed("r1", "RAM", 0, 0, "N")).check(t)

	p.die = "( 0 0 ) ( 25000 12000 )"
	p.holding("- r0 WIDE ;").setUp(t).run(nil).wantError(true, "beyond its SIZE")

	p.die = "( 50000 0 ) ( 100000 0 ) ( 100000 100000 ) ( 0 100000 ) ( 0 90000 ) ( 50000 90000 )"
	p.holding("- r0 WIDE ;").pulled(1, 50, 0).place(t).wantIn(box(58, 0, 80, 15), 0)
}
