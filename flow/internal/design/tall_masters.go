package design

import (
	"slices"
)

const (
	// maxCellRows is the height, in rows, above which OpenROAD's global placer takes a master for a macro.
	maxCellRows = 6
	// maxRowTracks is an upper bound on the height of a row, in routing tracks.
	maxRowTracks = 20
)

// tooTallForRows reports whether a master of CLASS CORE, or of no class, is too tall to be a standard cell.
func (b *builder) tooTallForRows(m *Master) bool {
	if m.lef.Class != "" && m.lef.Class != "CORE" {
		return false
	}
	cellHeight := b.cellHeight
	switch {
	case cellHeight == 0 || m.size.Y <= 2*cellHeight:
		return false
	case m.size.Y > maxCellRows*cellHeight, m.lef.Class == "" && m.lef.Site == "":
		return true
	}
	// Between two and maxCellRows rows, it is a cell if its height is a multiple of the height of some site or of the
	// row.
	height := m.lef.Size.Y.Units(b.units)
	for _, site := range b.library.Sites {
		if siteHeight := site.Size.Y.Units(b.units); siteHeight > 0 && height%siteHeight == 0 && site.Class != "PAD" {
			return false
		}
	}
	return b.rowHeight > 0 && height%cellHeight != 0
}

// setCellHeight sets the height of a standard cell: the row height, or else the smallest height that the CORE masters
// and the track pitches suggest.
func (b *builder) setCellHeight() {
	b.cellHeight = b.rowHeight
	if b.cellHeight > 0 {
		return
	}
	var heights []int64
	for _, lef := range b.library.Masters {
		if height := lef.Size.Y.Units(b.units); lef.Class == "CORE" && height > 0 {
			heights = append(heights, height)
		}
	}
	if pitches := b.pitches(true); pitches != nil {
		heights = append(heights, maxRowTracks*slices.Min(pitches))
	}
	if heights != nil {
		b.cellHeight = slices.Min(heights)
	}
}
