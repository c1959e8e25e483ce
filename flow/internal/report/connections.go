package report

import (
	"cmp"
	"regexp"
	"slices"
)

// connections are what a macro is wired to most strongly.
type connections struct {
	links []link
	// cells is a sample of the cells on the macro's own nets.
	cells []int32
}

// link leads to a macro, or to the terminals of one bus.
type link struct {
	// Macro is -1 for a bus.
	Macro int `json:"macro"`
	// Terminal is the one of the bus that is reached most strongly, and Pins the number that are reached.
	Terminal int `json:"terminal,omitempty"`
	Pins     int `json:"pins,omitempty"`
	// Strength is in wires: a two-pin net of weight 1 gives 1.
	Strength float32 `json:"strength"`
	// Hops is the fewest cells on the way.
	Hops int32 `json:"hops"`
}

const (
	// The report shows, for each macro, at most macroLinks other macros, busLinks buses and linkedCells cells.
	macroLinks, busLinks = 8, 3
	linkedCells          = 32
	// weakestLink is the share of the strongest link below which a link is noise.
	weakestLink = 0.01
)

var busIndex = regexp.MustCompile(`(\[\d+\]|<\d+>|_\d+_?)$`)

// busName is a pin's name without its index.
func busName(pin string) string { return busIndex.ReplaceAllString(plain(pin), "[*]") }

// findConnections walks the netlist from each macro, and keeps its strongest links.
func findConnections(p *plan) []connections {
	// A bus is known by its first terminal. A nameless terminal is a bus of its own.
	busOf := make([]int, len(p.Problem.Terminals))
	firstOf := map[string]int{}
	for i := range busOf {
		name := busName(p.terminal(i).Name)
		if _, known := firstOf[name]; !known || name == "" {
			firstOf[name] = i
		}
		busOf[i] = firstOf[name]
	}
	w := newWalker(newGraph(p.Problem))
	all := make([]connections, len(p.macros))
	for i := range all {
		var macros []link
		var terminals []arrival
		var cells []int32
		for _, h := range w.walk(int32(i)) {
			switch {
			case h.id >= w.firstTerminal:
				terminals = append(terminals, arrival{h.id - w.firstTerminal, h.hops, h.amount})
			case h.id >= w.firstMacro && int(h.id-w.firstMacro) != i:
				macros = append(macros, link{Macro: int(h.id - w.firstMacro), Strength: float32(h.amount), Hops: h.hops})
			case h.id < w.firstMacro && h.hops == 0:
				cells = append(cells, h.id)
			}
		}
		links := slices.Concat(strongest(macros, macroLinks), strongest(joinBuses(terminals, busOf), busLinks))
		links = strongest(links, len(links))
		if weak := slices.IndexFunc(links, func(l link) bool { return l.Strength < links[0].Strength*weakestLink }); weak >= 0 {
			links = links[:weak]
		}
		all[i] = connections{links, sample(cells, linkedCells)}
	}
	return all
}

// joinBuses adds up the pins of each bus, none of which would be a strong link alone.
func joinBuses(terminals []arrival, busOf []int) (buses []link) {
	slices.SortFunc(terminals, func(a, b arrival) int { return cmp.Or(cmp.Compare(b.amount, a.amount), cmp.Compare(a.id, b.id)) })
	linkOf := map[int]int{}
	for _, t := range terminals {
		at, known := linkOf[busOf[t.id]]
		if !known {
			at = len(buses)
			linkOf[busOf[t.id]] = at
			buses = append(buses, link{Macro: -1, Terminal: int(t.id), Hops: t.hops})
		}
		bus := &buses[at]
		bus.Pins++
		bus.Strength += float32(t.amount)
		bus.Hops = min(bus.Hops, t.hops)
	}
	return buses
}

func strongest(links []link, count int) []link {
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(b.Strength, a.Strength) })
	return links[:min(len(links), count)]
}
