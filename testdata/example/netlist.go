package main

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// scope is a Verilog module. The chip's instance names give the hierarchy.
type scope struct {
	ports, wires []string
	cells        []component
}

const topScope = "."

var identifier = strings.NewReplacer("/", "_", "[", "_", "]", "", `\`, "")

// netlistVerilog has the instances and connections of floorplanDEF.
func netlistVerilog(c *chip) string {
	scopes := map[string]*scope{}
	for _, cell := range c.components {
		for name := path.Dir(cell.name); scopes[name] == nil; name = path.Dir(name) {
			scopes[name] = &scope{}
		}
		s := scopes[path.Dir(cell.name)]
		s.cells = append(s.cells, cell)
	}
	// wires has the wire on each pin of each instance, modules included.
	wires := map[string]map[string]string{}
	for _, n := range c.nets {
		declare(n, scopes, func(instance, pin, wire string) {
			if wires[instance] == nil {
				wires[instance] = map[string]string{}
			}
			wires[instance][pin] = wire
		})
	}
	var text strings.Builder
	names := slices.Sorted(maps.Keys(scopes))
	for _, name := range slices.Backward(names) {
		s := scopes[name]
		if name == topScope {
			fmt.Fprintf(&text, "module quad_soc (\n  %s\n);\n", strings.Join(topPorts(c.ports), ",\n  "))
		} else {
			fmt.Fprintf(&text, "module %s (\n  %s\n);\n", identifier.Replace(name), strings.Join(s.ports, ",\n  "))
		}
		for _, wire := range s.wires {
			fmt.Fprintf(&text, "  wire %s;\n", wire)
		}
		for _, inner := range names {
			if inner != topScope && path.Dir(inner) == name {
				writeInstance(&text, component{inner, identifier.Replace(inner)}, wires[inner])
			}
		}
		for _, cell := range s.cells {
			writeInstance(&text, cell, wires[cell.name])
		}
		text.WriteString("endmodule\n\n")
	}
	return text.String()
}

// declare makes a net a wire of the lowest module that has all its ends, and a port of those on the way there.
func declare(n *net, scopes map[string]*scope, connect func(instance, pin, wire string)) {
	wire, isPort := identifier.Replace(n.name), n.ends[0] == "PIN "+n.name
	inside, driven := map[string]int{}, map[string]bool{}
	spelt := func(scope string) string {
		if scope == topScope && isPort {
			return n.name
		}
		return wire
	}
	for _, end := range n.ends {
		instance, pin, _ := strings.Cut(end, " ")
		connect(instance, pin, spelt(path.Dir(instance)))
		for name := instance; name != topScope; {
			name = path.Dir(name)
			inside[name]++
			driven[name] = driven[name] || pin == "Y" || strings.HasPrefix(pin, "dout")
		}
	}
	home := topScope
	for name, ends := range inside {
		if ends == len(n.ends) {
			home = max(home, name)
			continue
		}
		direction := "input "
		if driven[name] {
			direction = "output "
		}
		scopes[name].ports = append(scopes[name].ports, direction+wire)
		connect(name, wire, spelt(path.Dir(name)))
	}
	if !isPort {
		scopes[home].wires = append(scopes[home].wires, wire)
	}
}

// topPorts relies on the bits of a bus coming in order.
func topPorts(ports []port) []string {
	var declarations []string
	for _, p := range ports {
		name, bit, isBit := strings.Cut(strings.TrimSuffix(p.name, "]"), "[")
		if isBit {
			name = "[" + bit + ":0] " + name
		}
		if isBit && bit != "0" {
			declarations = declarations[:len(declarations)-1]
		}
		declarations = append(declarations, strings.ToLower(p.direction)+" "+name)
	}
	return declarations
}

func writeInstance(text *strings.Builder, c component, wires map[string]string) {
	var connections []string
	for _, pin := range slices.Sorted(maps.Keys(wires)) {
		if name, isFirstBit := strings.CutSuffix(pin, "[0]"); isFirstBit {
			var bits []string
			for ; wires[pin] != ""; pin = fmt.Sprintf("%s[%d]", name, len(bits)) {
				bits = slices.Insert(bits, 0, wires[pin])
			}
			connections = append(connections, fmt.Sprintf(".%s({%s})", name, strings.Join(bits, ", ")))
		} else if !strings.HasSuffix(pin, "]") {
			connections = append(connections, fmt.Sprintf(".%s(%s)", pin, wires[pin]))
		}
	}
	name := path.Base(c.name)
	if strings.Contains(name, `\`) {
		name = `\` + strings.ReplaceAll(name, `\`, "")
	}
	fmt.Fprintf(text, "  %s %s (%s);\n", c.master, name, strings.Join(connections, ", "))
}
