package design

import (
	"cmp"
	"regexp"
	"slices"

	"dualplace/flow/internal/words"
	"dualplace/lefdef"
)

// joinNets leaves one entry in DEF.Nets for each net, with all its pins. A DEF may state a net several times, in NETS
// and in SPECIALNETS, may connect pins by a wildcard, and may connect an IO pin only by its NET clause. The original
// slices may be shared with other DEFs, so they are not written to.
func (b *builder) joinNets() error {
	statements := append(make([]lefdef.Net, 0, len(b.DEF.Nets)+len(b.DEF.SpecialNetlist)), b.DEF.Nets...)
	for _, net := range b.DEF.SpecialNetlist {
		// Power nets often state no USE, but no other special net goes to every component.
		if net.Use == lefdef.Signal && slices.ContainsFunc(net.Connections, isWildcard) {
			net.Use = lefdef.Power
		}
		statements = append(statements, net)
	}
	nets, byName := statements[:0], make(map[string]int32, len(statements))
	for _, net := range statements {
		first, repeated := byName[net.Name]
		if !repeated || net.Name == "MUSTJOIN" {
			byName[net.Name] = int32(len(nets))
			nets = append(nets, net)
			continue
		}
		whole := &nets[first]
		whole.Connections = union(whole.Connections, net.Connections)
		whole.Use = cmp.Or(net.Use, whole.Use)
		if net.Weight != 1 {
			whole.Weight = net.Weight
		}
	}
	b.DEF.Nets = nets
	b.DEF.SpecialNetlist = nil
	b.expandWildcards()
	b.joinIOPins(byName)
	return nil
}

func isWildcard(c lefdef.Connection) bool { return c.Component == lefdef.OnEveryComponent }

func isIOPin(c lefdef.Connection) bool { return c.Component == lefdef.OnIOPin }

// union returns a, followed by the connections of b that a lacks. It does not write to a.
func union(a, b []lefdef.Connection) []lefdef.Connection {
	a = slices.Clip(a)
	has := make(map[lefdef.Connection]bool, len(a))
	for _, c := range a {
		has[c] = true
	}
	for _, c := range b {
		if !has[c] {
			a = append(a, c)
			has[c] = true
		}
	}
	return a
}

// expandWildcards replaces each ( * pin ) of a signal net by that pin of every component that has it.
func (b *builder) expandWildcards() {
	for i := range b.DEF.Nets {
		net := &b.DEF.Nets[i]
		if net.Use.Supply() || !slices.ContainsFunc(net.Connections, isWildcard) {
			continue
		}
		var matches []lefdef.Connection
		for _, c := range net.Connections {
			if isWildcard(c) {
				matches = append(matches, b.everyPinNamed(c.Pin)...)
			}
		}
		net.Connections = union(slices.DeleteFunc(slices.Clone(net.Connections), isWildcard), matches)
	}
}

func (b *builder) everyPinNamed(pin int32) (pins []lefdef.Connection) {
	has := make([]bool, len(b.masters))
	for i, m := range b.masters {
		_, has[i] = b.pin(m, b.DEF.PinNames[pin])
	}
	for i := range b.DEF.Components {
		if has[b.DEF.Components[i].Master] {
			pins = append(pins, lefdef.Connection{Component: int32(i), Pin: pin})
		}
	}
	return pins
}

var extraPin = regexp.MustCompile(`\.extra\d+([\[<({].*)?$`)

// logicalName gives the IO pin that a statement of PINS belongs to. In DEF, a.extra1[0] is an additional port of a[0].
func logicalName(name string) string { return extraPin.ReplaceAllString(name, "$1") }

// logicalPins gives, for each statement of PINS, the index of the first statement with its logical name.
func logicalPins(pins []lefdef.IOPin) []int32 {
	byName := make(map[string]int32, len(pins))
	for i, pin := range slices.Backward(pins) {
		byName[pin.Name] = int32(i)
	}
	first := make([]int32, len(pins))
	for i, pin := range pins {
		var found bool
		first[i], found = byName[logicalName(pin.Name)]
		if !found {
			first[i] = byName[pin.Name]
		}
	}
	return first
}

// joinIOPins puts each logical IO pin once on the net of its NET clause, as OpenROAD does. Where the DEF has no such
// net, the pin stays on the net that lists it.
func (b *builder) joinIOPins(byName map[string]int32) {
	pins, firstStatement := b.DEF.Pins, logicalPins(b.DEF.Pins)
	listed := make([]bool, len(pins))
	var onOtherNet []string
	for n := range b.DEF.Nets {
		net := &b.DEF.Nets[n]
		if !slices.ContainsFunc(net.Connections, isIOPin) {
			continue
		}
		net.Connections = slices.DeleteFunc(slices.Clone(net.Connections), func(c lefdef.Connection) bool {
			if !isIOPin(c) {
				return false
			}
			clauseNet, hasNet := byName[pins[firstStatement[c.Pin]].Net]
			if hasNet && clauseNet != int32(n) {
				onOtherNet = append(onOtherNet, pins[c.Pin].Name)
			}
			// A pin whose NET clause names a known net stays only on that net, and only once.
			drop := hasNet && (clauseNet != int32(n) || c.Pin != firstStatement[c.Pin] || listed[c.Pin])
			listed[c.Pin] = listed[c.Pin] || !drop
			return drop
		})
	}
	for i, pin := range pins {
		if clauseNet, hasNet := byName[pin.Net]; hasNet && firstStatement[i] == int32(i) && !listed[i] {
			net := &b.DEF.Nets[clauseNet]
			net.Connections = slices.Insert(slices.Clip(net.Connections), 0, lefdef.Connection{Component: lefdef.OnIOPin, Pin: int32(i)})
		}
	}
	if onOtherNet != nil {
		b.warn("NETS lists IO pins on other nets than their NET clauses name; the clauses hold, as in OpenROAD: %s", words.List(onOtherNet, 5))
	}
}
