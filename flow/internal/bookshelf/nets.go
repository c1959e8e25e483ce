package bookshelf

import (
	"math"
	"strconv"
	"strings"

	"dualplace/flow/internal/words"
	"dualplace/internal/lex"
	"dualplace/placer/geom"
)

type net struct {
	name   string
	degree int
	weight float64
}

type pin struct {
	// offset is from the centre of the node.
	offset geom.Point
	node   int32
	// number is the index among the pins of the node's master.
	number int32
}

// readNets reads "NetDegree : 2 name" and then a line for each pin. The name may be missing.
func (c *Circuit) readNets(in *input) {
	stated := in.totals("NumNets", "NumPins")
	for in.Kind != lex.EOF {
		start := in.Offset
		in.ExpectKeyword("NetDegree")
		in.expect(":")
		degree := in.count()
		n := net{name: "net" + strconv.Itoa(len(c.nets)), weight: 1}
		if in.inLine() {
			n.name = in.Name("the name of a net")
		}
		for in.endLine(); in.Kind != lex.EOF && !in.Is("NetDegree"); n.degree++ {
			c.readPin(in)
		}
		if n.degree != degree {
			in.Failf(start, "found %s, expected the %d of NetDegree; the file may be cut off, or else correct that number",
				words.Count(n.degree, "pin"), degree)
		}
		c.nets = append(c.nets, n)
	}
	in.checkTotal(stated, "NumNets", len(c.nets))
}

// readPin reads "a1 I : 2.5 -8". The direction and the offset may be missing.
func (c *Circuit) readPin(in *input) {
	index, known := c.knownNode(in)
	if !known {
		return
	}
	p := pin{node: index}
	_ = in.accept("I") || in.accept("O") || in.accept("B")
	if size := c.nodes[index].size; in.accept(":") {
		p.offset = geom.Point{X: readOffset(in, size.X), Y: readOffset(in, size.Y)}
	}
	in.endLine()
	c.pins = append(c.pins, p)
}

// readOffset reads a length, or a percentage of the node's side such as %-50.
func readOffset(in *input, side int64) int64 {
	if !in.inLine() || !strings.HasPrefix(in.Text, "%") {
		return in.coordinate("an offset")
	}
	in.MoveTo(in.Offset + 1)
	return int64(math.Round(in.number("a percentage", -100, 100) / 100 * float64(side)))
}

// readWeights reads lines such as "net7 2". The weights of nodes, which are for partitioning, are passed over.
func (c *Circuit) readWeights(in *input) {
	const maxWeight = 1e6
	weights := make(map[string]float64, len(c.nets))
	for _, n := range c.nets {
		weights[n.name] = n.weight
	}
	for in.Kind != lex.EOF {
		start := in.Offset
		name := in.Name("the name of a net or a node")
		_, isNode := c.byName[name]
		switch _, isNet := weights[name]; {
		case isNode && isNet:
			in.Warnings.Addf(start, "skipped the weight of %s, which names both a node and a net; rename the net to weight it", lex.Quote(name))
		case isNet:
			weights[name] = in.number("a weight", 0, maxWeight)
		case !isNode:
			in.Warnings.Addf(start, "skipped the weight of %s, which is no net or node", lex.Quote(name))
		}
		for in.inLine() {
			in.Advance()
		}
	}
	for i := range c.nets {
		c.nets[i].weight = weights[c.nets[i].name]
	}
}
