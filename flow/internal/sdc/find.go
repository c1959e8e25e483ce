package sdc

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// searchOptions has the options of a query.
type searchOptions struct {
	regexp, nocase, hierarchical, quiet bool
	// divider is "" for the file's own.
	divider string
}

// compilePattern compiles a glob or a regular expression. A glob with -nocase is translated to a regular expression.
func (r *reader) compilePattern(text string, how searchOptions) *pattern {
	if !how.regexp && !how.nocase {
		return glob(text)
	}
	r.interp.Spend(4 * argumentCost)
	if !how.regexp {
		text = strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(unescape(text)))
	}
	if how.nocase {
		text = "(?i)" + text
	}
	p := &pattern{regexp: r.interp.Regexp("^(?:" + text + ")$")}
	if !strings.Contains(text, "^") {
		p.prefix = r.interp.Regexp(text).Prefix()
	}
	return p
}

// find looks for one pattern among the objects of a class.
func (r *reader) find(class objectClass, text string, how searchOptions) []object {
	r.interp.Spend(4*objectCost + 32*len(text))
	d := r.design
	if class == cellClass || class == pinClass || class == netClass {
		text = r.fullPath(text, how)
	}
	switch class {
	case edgeClass, libEdgeClass:
		return nil
	case clockClass:
		return r.findClocks(r.compilePattern(text, how))
	case portClass:
		return r.findPorts(text, how)
	case cellClass:
		p := r.compilePattern(text, how)
		return r.byLevel(r.findNames(class, &d.instanceNames, p, p.matches, how), text, how)
	case netClass:
		p := r.compilePattern(text, how)
		return r.byLevel(r.findNames(class, &d.netNames, p, p.matchesBit, how), text, how)
	case pinClass:
		if text == r.scope+"*" {
			text += d.divider + "*"
		}
		return r.byLevel(r.findPins(text, how), text, how)
	case libCellClass:
		p := r.compilePattern(text[strings.LastIndex(text, "/")+1:], how) // Whichever library it names.
		return r.findNames(class, &d.cellNames, p, p.matches, searchOptions{})
	}
	return r.findLibPins(text, how)
}

// fullPath prefixes a pattern with the path of current_instance, and converts it to the design's hierarchy divider.
func (r *reader) fullPath(text string, how searchOptions) string {
	text = strings.ReplaceAll(text, cmp.Or(how.divider, r.divider), r.design.divider)
	if how.regexp {
		return regexp.QuoteMeta(r.scope) + text
	}
	return r.scope + text
}

func (r *reader) findClocks(p *pattern) (found []object) {
	r.interp.Spend(p.cost * len(r.state.clocks))
	for i, c := range r.state.clocks {
		if !c.deleted && p.matches(unescape(c.Name)) {
			found = append(found, object{class: clockClass, index: int32(i)})
		}
	}
	return found
}

// findNames matches full hierarchical names. A star also matches dividers, as in a flat netlist in OpenSTA. With
// -hierarchical, the last level of a name may also match alone.
func (r *reader) findNames(class objectClass, index *nameIndex, p *pattern, matches func(string) bool, how searchOptions) []object {
	prefix, test := p.prefix, matches
	if how.hierarchical && (p.regexp != nil || p.glob.FixesStart() || r.scope != "") {
		prefix = r.scope
		test = func(name string) bool {
			return matches(name) || matches(r.scope+name[strings.LastIndex(name, r.design.divider)+1:])
		}
	}
	indices, tried := index.find(prefix, test)
	r.interp.Spend(p.cost * tried)
	found := make([]object, len(indices))
	for i, index := range indices {
		found[i] = object{class: class, index: index}
	}
	return found
}

var busRange = regexp.MustCompile(`^(.*)\[(\d+):(\d+)\]$`)

func (r *reader) findPorts(text string, how searchOptions) []object {
	p := r.compilePattern(text, how)
	matches := p.matchesBit
	if !how.regexp && !strings.ContainsAny(text, "[]?") {
		// A star does not reach into the subscript: `*0*` does not match data[10].
		matches = func(name string) bool { return p.matches(busOf(name)) }
	} else if parts := busRange.FindStringSubmatch(unescape(text)); parts != nil && !how.regexp {
		p = r.compilePattern(parts[1], how)
		from, _ := strconv.Atoi(parts[2]) // Saturates.
		to, _ := strconv.Atoi(parts[3])
		matches = func(name string) bool {
			bus := busOf(name)
			bit, err := strconv.Atoi(strings.Trim(name[len(bus):], "[]"))
			return err == nil && min(from, to) <= bit && bit <= max(from, to) && p.matches(bus)
		}
	}
	return slices.DeleteFunc(r.findNames(portClass, &r.design.portNames, p, matches, searchOptions{}), func(o object) bool {
		return r.design.Ports[o.index].Direction == Supply
	})
}

func (r *reader) findPins(text string, how searchOptions) []object {
	d := r.design
	cut := strings.LastIndex(text, d.divider)
	if how.regexp || how.hierarchical && (cut < 0 || strings.Contains(text[cut:], "*")) {
		return r.findPinsByPath(r.compilePattern(text, how), how)
	}
	if cut < 0 {
		return nil
	}
	var found []object
	instances := r.compilePattern(text[:cut], how)
	pins := r.compilePattern(text[cut+1:], how)
	byMaster := map[*Master][]int32{}
	for _, cell := range r.findNames(cellClass, &d.instanceNames, instances, instances.matches, how) {
		master := d.masterOf(cell.index)
		matching, known := byMaster[master]
		if !known {
			matching = r.pinsMatching(master, pins)
			byMaster[master] = matching
		}
		r.interp.Spend(objectCost / 2 * (1 + len(matching)))
		for _, pin := range matching {
			found = append(found, object{pinClass, cell.index, pin})
		}
	}
	return found
}

// findPinsByPath matches the full name of each pin. It serves the patterns that cannot be split into an instance part
// and a pin part.
func (r *reader) findPinsByPath(p *pattern, how searchOptions) (found []object) {
	d := r.design
	// The prefix may reach into the pin's name, so only what comes before its last divider is certain.
	prefix := p.prefix
	if how.hierarchical {
		prefix = r.scope
	} else if cut := strings.LastIndex(prefix, d.divider); cut >= 0 {
		prefix = prefix[:cut]
	}
	instances, _ := d.instanceNames.find(prefix, func(string) bool { return true })
	for _, instance := range instances {
		name := d.instanceNames.all()[instance]
		leaf := strings.LastIndex(name, d.divider) + 1
		for _, pin := range d.pinsOf(instance, isSignal) {
			r.interp.Spend(objectCost + p.cost)
			path := r.fullName(objectOf(pin))
			if p.matchesBit(path) || how.hierarchical && leaf > 0 && p.matchesBit(r.scope+path[leaf:]) {
				found = append(found, objectOf(pin))
			}
		}
	}
	return found
}

func (r *reader) masterPins(master int32, p *pattern) []int32 {
	return r.pinsMatching(r.design.master(master), p)
}

func (r *reader) pinsMatching(master *Master, p *pattern) (pins []int32) {
	r.interp.Spend(p.cost * len(master.Pins))
	for i, pin := range master.Pins {
		if isSignal(pin) && p.matchesBit(unescape(pin.Name)) {
			pins = append(pins, int32(i))
		}
	}
	return pins
}

func (r *reader) findLibPins(text string, how searchOptions) (found []object) {
	if text == "*" {
		text = "*/*"
	}
	cut := strings.LastIndex(text, "/")
	if cut < 0 {
		return nil
	}
	pins := r.compilePattern(text[cut+1:], how)
	for _, cell := range r.find(libCellClass, text[:cut], how) {
		for _, pin := range r.masterPins(cell.index, pins) {
			found = append(found, object{libPinClass, cell.index, pin})
		}
	}
	return found
}
