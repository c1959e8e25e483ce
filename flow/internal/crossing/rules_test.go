package crossing

import (
	"fmt"
	"slices"
	"strings"

	"dualplace/internal/skip"
)

// with draws a feature, if the mix has it.
func (d *design) with(name string, draw func(r dice)) {
	if d.has(name) {
		draw(d.dice(name))
	}
}

func (d *design) addEntry(key string, entry keys) {
	entries, _ := d.settings[key].([]keys)
	d.settings[key] = append(entries, entry)
}

func (d *design) drawOptions() {
	s := d.settings
	s["effort"], s["seed"] = 1, d.dice("seed").IntN(4)
	d.with("effort", func(r dice) { s["effort"] = r.between(2, 3) })
	d.with("time-limit", func(r dice) { s["time_limit"] = oneOf(r, "1ms", "4ms", "7ms", "12ms", "20ms") })
	d.with("density", func(r dice) { s["density"] = oneOf(r, 0.3, 0.6, 0.9) })
	d.with("closed-edge", func(r dice) { s["closed_edge"] = oneOf(r, []string{"left"}, []string{"top", "bottom"}) })
	d.with("pin-clearance", func(r dice) { s["pin_clearance"] = r.between(1, 5) })
	d.with("straps", func(r dice) { s["strap"] = []string{fmt.Sprintf("m4:%d:%d:1", r.between(2, 9), r.between(12, 40))} })
	d.with("channels", func(r dice) { s["min_channel"], s["row_margin"] = r.between(3, 10), r.between(1, 2) })
	d.with("banks", func(dice) { s["style"] = "banks" })
	d.with("at-edge", func(dice) { s["at_edge"] = true })
	d.with("quarter-turns", func(dice) { s["quarter_turns"] = true })
	algorithm := keys{}
	if !d.has("full-search") {
		algorithm["starts"], algorithm["rounds"] = 2, 40 // for speed
	}
	if parts := slices.DeleteFunc(slices.Clone(skip.Parts), func(part string) bool { return !d.has("skip-" + part) }); len(parts) > 0 {
		algorithm["skip"] = parts
	}
	s["algorithm"] = algorithm
}

// take returns so many macros that nothing holds yet, or nil. Rules on different macros can lack room, but cannot
// contradict each other.
func (d *design) take(r dice, count int, prefix string) (names []string) {
	for _, i := range r.Perm(len(d.unrelated)) {
		if len(names) < count && strings.HasPrefix(d.unrelated[i], prefix) {
			names = append(names, d.unrelated[i])
		}
	}
	if len(names) < count {
		return nil
	}
	d.unrelated = slices.DeleteFunc(d.unrelated, func(name string) bool { return slices.Contains(names, name) })
	return names
}

// relate draws a feature on so many macros, if the mix has it and they are left.
func (d *design) relate(name string, count int, draw func(r dice, macros []string)) {
	d.with(name, func(r dice) {
		if macros := d.take(r, count, ""); macros != nil {
			draw(r, macros)
		}
	})
}

var corners = []string{"top_left", "top_right", "bottom_left", "bottom_right"}

func (d *design) drawRelations() {
	d.with("array", d.drawArray)
	d.relate("place", 1, func(r dice, m []string) {
		entry := keys{"instance": m[0], "at": oneOf(r, oneOf(r, corners...), oneOf(r, "centre", "left", "top", "top_centre", "centre_x"))}
		if r.chance(0.3) {
			entry["inset"] = r.between(3, 8)
		}
		d.addEntry("places", entry)
		d.pinned = append(d.pinned, m...)
	})
	d.relate("abutment", 2, func(r dice, m []string) {
		entry := keys{"instance": m[0], "of": m[1], "side": oneOf(r, "left", "right", "top", "bottom")}
		if r.chance(0.3) {
			entry["shift"] = r.between(-3, 3)
		}
		d.addEntry("abutments", entry)
		d.rigid = append(d.rigid, m)
	})
	d.relate("offset", 2, func(r dice, m []string) {
		from, gap, shift := d.masterOf(m[1]), d.clearGap(r), r.between(-5, 5)
		by := oneOf(r, []any{microns(from.width + gap), shift}, []any{shift, microns(from.height + gap)})
		d.addEntry("offsets", keys{"instance": m[0], "from": m[1], "by": by})
		d.rigid = append(d.rigid, m)
	})
	d.relate("alignment", 2, func(r dice, m []string) {
		d.addEntry("alignments", keys{"instance": m, "edge": oneOf(r, "left", "right", "bottom", "top", "centre_x", "centre_y")})
	})
}

// clearGap is a distance between macros that the halos and the channel rule allow.
func (d *design) clearGap(r dice) int {
	if d.has("channels") {
		return r.between(14, 16) * micron
	}
	return 2*d.halo + r.between(0, 4)*micron
}

func (d *design) drawArray(r dice) {
	members := d.take(r, r.between(2, 4), "ram")
	if members == nil {
		members = d.take(r, 2, "ram")
	}
	entry := keys{"instance": members, oneOf(r, "rows", "columns"): r.between(1, 2), "mirror": oneOf(r, "none", "none", "columns", "rows", "both")}
	m, gap := d.masterOf(members[0]), d.clearGap(r)
	switch r.IntN(6) {
	case 0:
		entry["gap"] = 0
	case 1:
		entry["gap"] = microns(gap)
	case 2:
		entry["pitch"] = []float64{microns(m.width + gap), microns(m.height + gap)}
	}
	if r.chance(0.2) && !d.has("place") {
		entry["at"] = oneOf(r, corners...)
		d.pinned = append(d.pinned, members...)
	}
	d.addEntry("arrays", entry)
	d.rigid = append(d.rigid, members)
}

// somewhere is a box of that size in the core, or as much of it as the core holds.
func (d *design) somewhere(r dice, width, height int) box {
	x := d.core.x0 + r.between(0, max(0, d.core.width()-width)/micron)*micron
	y := d.core.y0 + r.between(0, max(0, d.core.height()-height)/micron)*micron
	return box{x, y, min(x+width, d.core.x1), min(y+height, d.core.y1)}
}

// patch is a box of a tenth to a quarter of each side of the core.
func (d *design) patch(r dice) box {
	side := func(length int) int { return max(1, length*r.between(10, 25)/100/micron) * micron }
	return d.somewhere(r, side(d.core.width()), side(d.core.height()))
}

func (b box) microns() []float64 {
	return []float64{microns(b.x0), microns(b.y0), microns(b.x1), microns(b.y1)}
}

// drawAreas draws what has coordinates. They keep apart, as a user's would; one that finds no place is left out.
func (d *design) drawAreas() {
	var taken []box
	claim := func(draw func() box, use func(box)) {
		for range 10 {
			if b := draw(); !slices.ContainsFunc(taken, b.grown(2*d.halo+micron).overlaps) {
				taken = append(taken, b)
				use(b)
				return
			}
		}
	}
	// around claims room for a macro with so much on each side, and gives the room.
	around := func(r dice, macro string, space int, use func(box)) {
		m := d.masterOf(macro)
		if width, height := m.width+2*space, m.height+2*space; width <= d.core.width() && height <= d.core.height() {
			claim(func() box { return d.somewhere(r, width, height) }, use)
		}
	}
	space := d.halo + micron
	d.relate("fixed-macro", 1, func(r dice, m []string) {
		around(r, m[0], space, func(b box) { d.macro(m[0]).fixed = new(b.grown(-space)) })
	})
	d.relate("location", 1, func(r dice, m []string) {
		around(r, m[0], space, func(b box) {
			d.addEntry("macros", keys{"instance": m[0], "location": b.grown(-space).microns()[:2]})
			d.pinned = append(d.pinned, m...)
		})
	})
	for _, kind := range []string{"fence", "guide"} {
		d.relate(kind, 1, func(r dice, members []string) {
			around(r, members[0], space+r.between(0, 6)*micron, func(b box) {
				if len(d.cells) > 10 && r.chance(0.5) {
					members = append(members, "g1*")
				}
				d.addEntry("regions", keys{"type": kind, "box": b.microns(), "instance": members})
			})
		})
	}
	onPatch := func(name string, use func(r dice, b box)) {
		d.with(name, func(r dice) { claim(func() box { return d.patch(r) }, func(b box) { use(r, b) }) })
	}
	block := func(kind string, b box) {
		d.blockages = append(d.blockages, fmt.Sprintf("- %s RECT %s ;", kind, b.def()))
	}
	onPatch("keep-out", func(_ dice, b box) { d.addEntry("keep_outs", keys{"box": b.microns()}) })
	onPatch("blockage", func(_ dice, b box) { block("PLACEMENT", b) })
	onPatch("soft-blockage", func(r dice, b box) { block(oneOf(r, "PLACEMENT + SOFT", "PLACEMENT + PARTIAL 40"), b) })
	onPatch("routing-blockage", func(r dice, b box) {
		d.metal = append(d.metal, shape{r.between(2, layers), b})
		block(fmt.Sprint("LAYER m", d.metal[0].layer), b)
	})
	onPatch("power-wire", func(_ dice, b box) {
		d.metal = append(d.metal, shape{layers, box{b.x0, b.y0, b.x0 + micron, b.y1}})
		d.wires = append(d.wires, fmt.Sprintf("- VDD + USE POWER + ROUTED m4 %d + SHAPE STRIPE ( %d %d ) ( * %d ) ;", micron, b.x0+micron/2, b.y0, b.y1))
	})
	d.relate("tied-blockage", 1, func(r dice, m []string) {
		around(r, m[0], space, func(b box) {
			outline := b.grown(-space)
			d.macro(m[0]).placed = &outline
			block("PLACEMENT + COMPONENT "+m[0], box{outline.x1, outline.y0, outline.x1 + r.between(2, 8)*micron, outline.y1})
		})
	})
}
