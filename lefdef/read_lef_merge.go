package lefdef

import (
	"cmp"
	"reflect"
	"slices"

	"dualplace/internal/lex"
)

func mergeLibrary(files []*lefReader) *Library {
	library := &Library{Sites: map[string]Site{}, Masters: map[string]*Master{}}
	for _, file := range files {
		library.UnitsPerMicron = max(library.UnitsPerMicron, file.unitsPerMicron)
		library.addMasters(file)
	}
	// The LEFs of blocks often repeat bits of the technology, and must not override it whatever the order.
	technologyFirst := slices.SortedStableFunc(slices.Values(files), func(a, b *lefReader) int {
		return cmp.Or(b.routingLayers()-a.routingLayers(), len(b.layers)-len(a.layers), cmp.Compare(b.grid.value, a.grid.value))
	})
	layers := map[string]bool{}
	for _, file := range technologyFirst {
		library.addGrid(file)
		library.addSites(file)
		for _, layer := range file.layers {
			if !layers[layer.name] {
				layers[layer.name], library.Layers = true, append(library.Layers, layer.value)
			}
		}
	}
	for _, file := range files {
		library.Warnings = append(library.Warnings, file.warnings()...)
	}
	return library
}

func (r *lefReader) routingLayers() (count int) {
	for _, layer := range r.layers {
		if layer.value.Type == "ROUTING" && layer.value.Pitch.X > 0 {
			count++
		}
	}
	return count
}

func (l *Library) addMasters(file *lefReader) {
	for _, master := range file.masters {
		first, repeated := l.Masters[master.name]
		if !repeated {
			l.Masters[master.name] = master.value
			continue
		}
		again := *master.value
		again.File, again.Line = first.File, first.Line
		if reflect.DeepEqual(&again, first) {
			file.Warnings.Addf(master.offset, "the master %s is defined twice, the same way; the first is at %s:%d",
				lex.Quote(master.name), first.File, first.Line)
		} else {
			file.Warnings.Addf(master.offset, "the master %s is defined twice, in different ways; the first, at %s:%d, is used",
				lex.Quote(master.name), first.File, first.Line)
		}
	}
}

func (l *Library) addGrid(file *lefReader) {
	if grid := file.grid.value; l.Grid == 0 {
		l.Grid = grid
	} else if grid != 0 && grid != l.Grid {
		file.Warnings.Addf(file.grid.offset, "ignored the MANUFACTURINGGRID %g; the technology's is %g", grid, l.Grid)
	}
}

func (l *Library) addSites(file *lefReader) {
	for _, site := range file.sites {
		if first, repeated := l.Sites[site.name]; !repeated {
			l.Sites[site.name] = site.value
		} else if first.Size != site.value.Size {
			file.Warnings.Addf(site.offset, "the site %s is defined twice with different sizes; %g by %g is used",
				lex.Quote(site.name), first.Size.X, first.Size.Y)
		}
	}
}
