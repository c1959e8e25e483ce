package report

import (
	"cmp"
	"slices"

	"dualplace/placer/geom"
)

// label is one way to write a macro's name inside its label box. Boxes never overlap, so labels never collide.
type label struct {
	Lines []string `json:"lines"`
	// Turned text reads upward.
	Turned bool `json:"turned"`
	// Size is the largest font size that fits, in database units.
	Size float32 `json:"size"`
}

// labelled is a box and the labels that fit in it.
type labelled struct {
	box    geom.Rect
	labels []label
}

const (
	// Font sizes, in pixels. The longest form of a name is used that reaches comfortableLabel. No label is drawn below
	// smallestLabel.
	smallestLabel, comfortableLabel, largestLabel = 8.0, 9.5, 14.0

	lineHeight = 1.15
	maxLines   = 4
	// labelFill is the share of its box that a label may take, which keeps it off the pin marks.
	labelFill = 0.8
	// Text is turned only if that makes its font turnGain times as large, and gets another line only for wrapGain.
	turnGain, wrapGain = 1.3, 1.1
)

// pickLabel returns the fullest label that can be read at a scale, in pixels per database unit, and its font size.
func pickLabel(labels []label, scale float64) (best label, size float64, ok bool) {
	for _, best = range labels {
		size = float64(best.Size) * scale
		if size >= comfortableLabel {
			break
		}
	}
	return best, min(size, largestLabel), size >= smallestLabel
}

// labelBox is a large part of a macro that no other macro covers.
func labelBox(macros []macro, index int) geom.Rect {
	box := slices.MaxFunc(macros[index].solid, func(a, b geom.Rect) int { return cmp.Compare(a.Area(), b.Area()) })
	for i := range macros {
		for _, other := range macros[i].solid {
			if i == index || !box.Overlaps(other) {
				continue
			}
			left, right, below, above := box, box, box, box
			left.X1, right.X0, below.Y1, above.Y0 = other.X0, other.X1, other.Y0, other.Y1
			box = geom.Rect{}
			for _, rest := range [...]geom.Rect{left, right, below, above} {
				if rest.Area() > box.Area() {
					box = rest
				}
			}
		}
	}
	return box
}

// fitLabels sets each macro's labels from the forms of its name. The longest form comes first, and a shorter one is kept
// only if its font is larger. Macros with the same size and pattern of name get the same layout, so that an array looks
// even.
func fitLabels(macros []macro, forms [][]string) {
	type kind struct {
		name          string
		width, height int64
	}
	kinds := map[kind][]int{}
	for i := range macros {
		box := labelBox(macros, i)
		macros[i].labelBox = box
		key := kind{masked(forms[i][0]), box.Width(), box.Height()}
		kinds[key] = append(kinds[key], i)
	}
	for key, members := range kinds {
		largest := float32(0)
		for form := range forms[members[0]] {
			texts := make([]string, len(members))
			for i, member := range members {
				texts[i] = forms[member][form]
			}
			labels := bestLayout(texts, float64(key.width)*labelFill, float64(key.height)*labelFill)
			if labels == nil || labels[0].Size <= largest || slices.Contains(texts, "") {
				continue
			}
			largest = labels[0].Size
			for i, member := range members {
				macros[member].labels = append(macros[member].labels, labels[i])
			}
		}
	}
}

// bestLayout finds the number of lines and the direction in which all the texts can be largest.
func bestLayout(texts []string, width, height float64) (best []label) {
	bestScore, wrapPenalty := 0.0, 1.0
	pieces := make([][]string, len(texts))
	for i, text := range texts {
		pieces[i] = piecePattern.FindAllString(text, -1)
	}
	for count := 1; count <= maxLines; count++ {
		labels := make([]label, len(texts))
		long, tall := 0.0, 0.0
		for i := range texts {
			lines, widest := wrapEvenly(pieces[i], count)
			labels[i].Lines = lines
			long, tall = max(long, widest), max(tall, float64(len(lines))*lineHeight)
		}
		size := min(width/long, height/tall)
		turned := false
		score := 1 / wrapPenalty
		if sideways := min(height/long, width/tall); sideways > size*turnGain {
			size = sideways
			turned = true
			score /= turnGain
		}
		score *= size
		if score > bestScore {
			for i := range labels {
				labels[i].Size = float32(size)
				labels[i].Turned = turned
			}
			best = labels
			bestScore = score
		}
		wrapPenalty *= wrapGain
	}
	return best
}

// wrapEvenly joins pieces into at most count lines of about equal width, and returns the widest line's width in ems.
func wrapEvenly(pieces []string, count int) (lines []string, widest float64) {
	left := 0.0
	for _, piece := range pieces {
		left += regular.width(piece)
	}
	for len(pieces) > 0 {
		target := left / float64(count-len(lines))
		line, width := "", 0.0
		for len(pieces) > 0 {
			next := regular.width(pieces[0])
			if line != "" && len(lines) < count-1 && width+next/2 > target {
				break
			}
			line += pieces[0]
			width += next
			pieces = pieces[1:]
		}
		lines = append(lines, line)
		widest = max(widest, width)
		left -= width
	}
	return lines, widest
}
