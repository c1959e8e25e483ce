package bookshelf

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"dualplace/flow/internal/words"
	"dualplace/internal/region"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// isPad reports whether a node only marks where nets end. Its pins become IO pins, and all other nodes components.
func (c *Circuit) isPad(i int) bool {
	n := &c.nodes[i]
	outline := c.own[i].placement().Outline(n.size)
	return n.noImage || n.terminal && (outline.Empty() || n.size.Y < c.rowHeight || !outline.Overlaps(c.core))
}

// makeMasters numbers the components and their pins. Nodes of one size whose pins lie alike share a master.
func (c *Circuit) makeMasters() {
	pinsOf := make([][]*pin, len(c.nodes))
	for i := range c.pins {
		p := &c.pins[i]
		pinsOf[p.node] = append(pinsOf[p.node], p)
	}
	byShape, ofSize := map[string]int32{}, map[geom.Point]int{}
	var shape []byte
	components := int32(0)
	for i, pins := range pinsOf {
		n := &c.nodes[i]
		if c.isPad(i) {
			n.component, n.master = lefdef.None, lefdef.None
			continue
		}
		slices.SortStableFunc(pins, func(p, q *pin) int {
			return cmp.Or(cmp.Compare(p.offset.X, q.offset.X), cmp.Compare(p.offset.Y, q.offset.Y))
		})
		shape = appendPoint(shape[:0], n.size)
		for k, p := range pins {
			p.number = int32(k)
			shape = appendPoint(shape, p.offset)
		}
		master, known := byShape[string(shape)]
		if !known {
			master = int32(len(c.masterNames))
			byShape[string(shape)] = master
			ofSize[n.size]++
			c.addMaster(fmt.Sprintf("%s_%d", sizeName(n.size), ofSize[n.size]), n, pins)
		}
		n.component, n.master = components, master
		components++
	}
}

func appendPoint(key []byte, p geom.Point) []byte {
	return binary.AppendVarint(binary.AppendVarint(key, p.X), p.Y)
}

func (c *Circuit) addMaster(name string, n *node, pins []*pin) {
	m := &lefdef.Master{Name: name, Class: "CORE", Size: toMicrons(n.size), File: c.parts.Nodes, Line: int(n.line)}
	if n.size.Y > c.rowHeight {
		// The placement contests allow no mirroring, and floorplanning does.
		m.Class, m.Symmetry = "BLOCK", lefdef.Symmetry{X: c.hasBlocks(), Y: c.hasBlocks(), R90: true}
	} else if len(pins) == 0 {
		// A cell with no pin would be taken for a filler, and left where it is.
		pins = []*pin{{}}
	}
	for k, p := range pins {
		if k == len(c.pinNames) {
			c.pinNames = append(c.pinNames, "p"+strconv.Itoa(k))
		}
		at := toMicrons(n.locate(p.offset))
		point := lefdef.Shape{Box: lefdef.Box{X0: at.X, Y0: at.Y, X1: at.X, Y1: at.Y}}
		m.Pins = append(m.Pins, lefdef.MasterPin{Name: c.pinNames[k], Shapes: []lefdef.Shape{point}})
	}
	c.Library.Masters[name] = m
	c.masterNames = append(c.masterNames, name)
}

// locate measures an offset from the node's corner instead of its centre.
func (n *node) locate(offset geom.Point) geom.Point {
	return geom.Point{X: n.size.X/2 + offset.X, Y: n.size.Y/2 + offset.Y}
}

func toMicrons(p geom.Point) lefdef.Vector {
	return lefdef.Vector{X: lefdef.Microns(p.X) / unitsPerMicron, Y: lefdef.Microns(p.Y) / unitsPerMicron}
}

func sizeName(size geom.Point) string { return decimal(size.X) + "x" + decimal(size.Y) }

// ReadPL returns the circuit as a .pl places it. The pads, and the terminals that it lacks, are where the benchmark's
// own .pl has them.
func (c *Circuit) ReadPL(ctx context.Context, path string) (*lefdef.Design, error) {
	places := c.own
	if path != c.parts.PL {
		if _, err := readFile(ctx, path, ":", func(in *input) { places = c.readPlaces(in) }); err != nil {
			return nil, err
		}
	}
	name, _ := splitName(filepath.Base(c.parts.Main))
	core := c.core
	def := &lefdef.Design{
		Name: name, File: path, UnitsPerMicron: unitsPerMicron,
		Die:  lefdef.Polygon{{X: core.X0, Y: core.Y0}, {X: core.X1, Y: core.Y0}, {X: core.X1, Y: core.Y1}, {X: core.X0, Y: core.Y1}},
		Rows: slices.Clone(c.rows), MasterNames: slices.Clone(c.masterNames), PinNames: slices.Clone(c.pinNames),
	}
	var movedPads []string
	for i, n := range c.nodes {
		p := places[i]
		if p.line == 0 && n.terminal {
			p = c.own[i]
		}
		if n.component != lefdef.None {
			def.Components = append(def.Components, lefdef.Component{
				Name: n.name, Master: n.master, Region: lefdef.None, Line: p.line, At: p.at, Orient: p.orient, Status: p.status,
			})
		} else if p.line > 0 && p.at != c.own[i].at {
			movedPads = append(movedPads, n.name)
		}
	}
	if movedPads != nil {
		message := fmt.Sprintf("these pads have moved, and are taken to be where %s has them: %s", c.parts.PL, words.List(movedPads, 5))
		def.Warnings = append(def.Warnings, lefdef.Diagnostic{File: path, Message: message})
	}
	c.addNets(def)
	return def, ctx.Err()
}

// uniqueNames numbers the repeats of a name, which the model would take for one net or one pin.
type uniqueNames map[string]int

func (u uniqueNames) next(name string) string {
	if u[name]++; u[name] > 1 {
		// No name in the files has a colon.
		return name + ":" + strconv.Itoa(u[name])
	}
	return name
}

// addNets adds the nets, and an IO pin for each of their pins on a pad.
func (c *Circuit) addNets(def *lefdef.Design) {
	connections := make([]lefdef.Connection, len(c.pins))
	padNames, netNames := uniqueNames{}, make(uniqueNames, len(c.nets))
	first := 0
	for _, net := range c.nets {
		end := first + net.degree
		net.name = netNames.next(net.name)
		for k, p := range c.pins[first:end] {
			n := &c.nodes[p.node]
			if n.component != lefdef.None {
				connections[first+k] = lefdef.Connection{Component: n.component, Pin: p.number}
				continue
			}
			name := padNames.next(n.name)
			at := region.LocatePoint(c.own[p.node].placement(), n.size, n.locate(p.offset))
			port := lefdef.Port{Status: lefdef.Fixed, At: lefdef.Point(at), Box: lefdef.Rect{X0: at.X, Y0: at.Y, X1: at.X, Y1: at.Y}}
			connections[first+k] = lefdef.Connection{Component: lefdef.OnIOPin, Pin: int32(len(def.Pins))}
			def.Pins = append(def.Pins, lefdef.IOPin{Name: name, Net: net.name, Ports: []lefdef.Port{port}, Line: int(c.own[p.node].line)})
		}
		def.Nets = append(def.Nets, lefdef.Net{Name: net.name, Weight: net.weight, Connections: connections[first:end:end]})
		first = end
	}
	def.PinMetal = make([][]lefdef.Metal, len(def.Pins))
}
