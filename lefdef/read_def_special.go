package lefdef

import "dualplace/internal/lex"

// resolveSpecialNets reads the entries of SPECIALNETS a second time, now that their components and pins are known.
// Entries of old versions that do not read as nets keep only their names.
func (r *defReader) resolveSpecialNets() {
	for i, offset := range r.specialNets {
		s, batch := lex.New(r.Source(), offset), netBatch{nets: []Net{}}
		r.readNet(s, &batch)
		net := Net{Name: r.design.SpecialNets[i], Weight: 1, Use: batch.nets[0].Use}
		if s.Err() == nil && r.netlist == nil && !net.Use.Supply() {
			net = r.appendNets(nil, &batch)[0]
			r.Warnings.Merge(s.Warnings)
		}
		r.design.SpecialNetlist = append(r.design.SpecialNetlist, net)
	}
}
