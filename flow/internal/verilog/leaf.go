package verilog

import (
	"slices"
	"strconv"
	"strings"

	"dualplace/internal/lex"
	"dualplace/lefdef"
)

// lefPort is a pin of a LEF master, or the pins of one bus by their indices.
type lefPort struct {
	bitRange
	pins map[int]int32
}

// leafMaster makes a master from a LEF macro. Its ports and bits are in the order of stub, the Verilog module of the
// same name. If stub is nil, the highest bit of a bus is on the left, as in OpenROAD.
func (l *linker) leafMaster(lef *lefdef.Master, stub *module) *master {
	m := &master{name: lef.Name, number: int32(len(l.flat.MasterNames)), guessedOrder: stub == nil || len(stub.ports) == 0}
	l.flat.MasterNames = append(l.flat.MasterNames, lef.Name)
	names, ports := l.lefPorts(lef)
	add := func(name string, order bitRange) {
		p := port{name: name}
		if pins := ports[name].pins; pins != nil && order.width() <= maxWidth && l.spend(order.width()) {
			p.bits = slices.Repeat([]int32{lefdef.None}, order.width())
			for index, pin := range pins {
				if n, inside := order.position(index); inside {
					p.bits[n] = pin
				}
			}
		}
		m.ports = append(m.ports, p)
		delete(ports, name)
	}
	if stub != nil {
		if stub.parseError == nil && len(stub.instances) > 0 && lef.Class == "BLOCK" {
			stub.file.warnings.Addf(stub.offset, "the module %s is a master of the LEF too, so it is placed whole", lex.Quote(stub.name))
		}
		for _, p := range stub.ports {
			order := ports[p.port].bitRange
			if terms := stub.terms[p.terms.start:p.terms.end]; len(terms) == 1 {
				if s := stub.signals[terms[0].signal]; s.bus && s.width() > 1 {
					order = s.bitRange
				}
			}
			add(p.port, order)
		}
	}
	for _, name := range names {
		if p, remains := ports[name]; remains {
			add(name, p.bitRange)
		}
	}
	m.indexPorts()
	return m
}

// lefPorts returns the names of a master's ports in order, and the ports by name. Signals come before supplies. Last
// come the bits of buses, for netlists that connect them one by one.
func (l *linker) lefPorts(lef *lefdef.Master) ([]string, map[string]lefPort) {
	var signals, supplies, bits []string
	ports := map[string]lefPort{}
	add := func(list *[]string, name string, index, pin int32) {
		p, known := ports[name]
		if !known {
			p = lefPort{bitRange{index, index}, map[int]int32{}}
			*list = append(*list, name)
		}
		p.bitRange = bitRange{max(p.left, index), min(p.right, index)}
		p.pins[int(index)] = pin
		ports[name] = p
	}
	for _, pin := range lef.Pins {
		number, known := l.pinNumbers[pin.Name]
		if !known {
			number = int32(len(l.flat.PinNames))
			l.flat.PinNames = append(l.flat.PinNames, pin.Name)
			l.pinNumbers[pin.Name] = number
		}
		list := &signals
		if pin.Use.Supply() {
			list = &supplies
		}
		name := strings.ReplaceAll(pin.Name, `\`, "")
		if bus, index, isBit := splitBusBit(name); isBit {
			add(list, bus, index, number)
			list = &bits
		}
		add(list, name, 0, number)
	}
	return slices.Concat(signals, supplies, bits), ports
}

// splitBusBit splits a name such as A[3] into bus and index. It accepts any of the brackets that BUSBITCHARS may name.
func splitBusBit(name string) (bus string, index int32, ok bool) {
	open := strings.LastIndexAny(name, "[<({")
	if open <= 0 || open+2 >= len(name) || !strings.ContainsAny(name[len(name)-1:], "]>)}") {
		return "", 0, false
	}
	number, err := strconv.ParseInt(name[open+1:len(name)-1], 10, 32)
	return name[:open], int32(number), err == nil
}
