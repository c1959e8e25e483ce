package lefdef

import (
	"context"
	"slices"

	"dualplace/internal/lex"
	"dualplace/lefdef/internal/def"
)

// componentBatch numbers its components and masters from 0; readComponents renumbers them.
type componentBatch struct {
	components []Component
	masters    interner
	regions    []componentRegion
}

// componentRegion is a REGION clause that waits for the regions.
type componentRegion struct {
	component int
	region    *def.RegionRef
}

func readComponent(s *lex.Scanner, batch *componentBatch) {
	if batch.components == nil {
		batch.components = make([]Component, 0, def.BatchCapacity(s))
	}
	offset := uint32(s.Offset) // The limit on a file's size bounds it.
	parsed := def.ReadComponent(s)
	component := Component{
		Name: parsed.Name, Master: batch.masters.number(parsed.Master), Region: None, offset: offset,
		Status: Status(parsed.Status), At: Point(parsed.At), Orient: Orient(parsed.Orient),
	}
	if halo := parsed.Halo; halo != nil {
		component.Halo = &Halo{int64(halo.Left), int64(halo.Bottom), int64(halo.Right), int64(halo.Top), halo.Soft}
	}
	if parsed.Region != nil {
		batch.regions = append(batch.regions, componentRegion{len(batch.components), parsed.Region})
	}
	batch.components = append(batch.components, component)
}

func (r *defReader) readComponents(ctx context.Context) {
	batches, entries := readSection(ctx, r, readComponent)
	if r.components == nil {
		r.components = make(map[string]int32, entries)
	}
	all := slices.Grow(r.design.Components, entries)
	for _, batch := range batches {
		for _, waiting := range batch.regions {
			r.componentRegions = append(r.componentRegions, componentRegion{len(all) + waiting.component, waiting.region})
		}
		masters := r.masters.merge(batch.masters)
		for _, component := range batch.components {
			component.Master, component.Line = masters[component.Master], index32(r.lines.Line(int(component.offset)))
			if r.components[component.Name] = index32(len(all)); len(r.components) == len(all) {
				first := slices.IndexFunc(all, func(c Component) bool { return c.Name == component.Name })
				r.Failf(int(component.offset), "found a second component %s, expected each name once; the first is on line %d",
					lex.Quote(component.Name), all[first].Line)
				return
			}
			all = append(all, component)
		}
		*batch = componentBatch{}
	}
	r.design.Components = all
}

// netBatch numbers its pin names from 0; readNets renumbers them.
type netBatch struct {
	nets []Net
	// connections are those of all the nets, and ends[i] is where those of nets[i] end.
	connections []Connection
	ends        []int32
	pinNames    interner
}

func (r *defReader) readNet(s *lex.Scanner, batch *netBatch) {
	if batch.nets == nil {
		capacity := def.BatchCapacity(s)
		batch.nets, batch.ends = make([]Net, 0, capacity), make([]int32, 0, capacity)
	}
	parsed := def.ReadNet(s, func(owner lex.Token, pin string) {
		component, known := r.components[owner.Text]
		switch {
		case owner.Text == "PIN" || !known && owner.Is("PIN"):
			if index, known := r.ioPins[pin]; known {
				batch.connections = append(batch.connections, Connection{OnIOPin, index})
			} else {
				s.Warnings.Addf(owner.Offset, "ignored a connection to the pin %s, which is not in PINS", lex.Quote(pin))
			}
		case known:
			batch.connections = append(batch.connections, Connection{component, batch.pinNames.number(pin)})
		case owner.Text == "*":
			batch.connections = append(batch.connections, Connection{OnEveryComponent, batch.pinNames.number(pin)})
		case !owner.Is("VPIN"):
			s.Warnings.Addf(owner.Offset, "ignored a connection to %s, which is not in COMPONENTS", lex.Quote(owner.Text))
		}
	})
	batch.nets = append(batch.nets, Net{Name: parsed.Name, Weight: parsed.Weight, Use: Use(parsed.Use)})
	batch.ends = append(batch.ends, index32(len(batch.connections)))
}

func (r *defReader) readNets(ctx context.Context) {
	batches, entries := readSection(ctx, r, r.readNet)
	r.design.Nets = slices.Grow(r.design.Nets, entries)
	for _, batch := range batches {
		r.design.Nets = r.appendNets(r.design.Nets, batch)
		*batch = netBatch{}
	}
}

func (r *defReader) appendNets(all []Net, batch *netBatch) []Net {
	pinNames := r.pinNames.merge(batch.pinNames)
	for i, connection := range batch.connections {
		if connection.Component != OnIOPin {
			batch.connections[i].Pin = pinNames[connection.Pin]
		}
	}
	var start int32
	for i, net := range batch.nets {
		if end := batch.ends[i]; end > start {
			net.Connections, start = batch.connections[start:end:end], end
		}
		all = append(all, net)
	}
	return all
}
