package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	// mostTrackSteps bounds the search for a better position where the tracks of several layers take long to repeat.
	mostTrackSteps = 1024
	// mostStrayMasters is how many masters get a warning each. More share one.
	mostStrayMasters = 3
)

// offTrack names the pins that another position would put on track, master by master. Many masters have pins that
// cannot all be on track at once. Nobody can mend that, so a macro with as many on track as it can have is passed over.
func (c *checker) offTrack() []string {
	type stray struct {
		macros []string
		pins   map[int]bool
	}
	type pose struct {
		master *design.Master
		orient geom.Orient
	}
	var masters []*design.Master
	strays, best := map[*design.Master]*stray{}, map[pose]geom.Point{}
	for _, i := range c.placed {
		macro, master, at := &c.Problem.Macros[i], c.Macros[i].Master, c.at[i].Placement
		off := c.offTrackPins(macro, at)
		if len(off) == 0 || macro.Fixed {
			continue
		}
		corner, known := best[pose{master, at.Orient}]
		if !known {
			corner = geom.Point{X: c.bestOnTracks(macro, at.Orient, false), Y: c.bestOnTracks(macro, at.Orient, true)}
			best[pose{master, at.Orient}] = corner
		}
		left := c.offTrackPins(macro, geom.Placement{X: corner.X, Y: corner.Y, Orient: at.Orient})
		if len(left) >= len(off) {
			continue
		}
		if strays[master] == nil {
			masters, strays[master] = append(masters, master), &stray{pins: map[int]bool{}}
		}
		strays[master].macros = append(strays[master].macros, c.name(i))
		for _, pin := range off {
			if _, stays := slices.BinarySearch(left, pin); !stays {
				strays[master].pins[pin] = true
			}
		}
	}
	if len(masters) > mostStrayMasters {
		var macros []string
		for _, master := range masters {
			macros = append(macros, strays[master].macros...)
		}
		return []string{fmt.Sprintf("pins of %d masters are off track, on %s; another position would put them on track",
			len(masters), words.List(macros, 4))}
	}
	var advice []string
	for _, master := range masters {
		var names []string
		for pin, name := range master.TrackPinNames {
			if strays[master].pins[pin] {
				names = append(names, name)
			}
		}
		advice = append(advice, fmt.Sprintf("pins of %s are off track: %s (on %s); another position would put them on track",
			master.Name, words.List(names, 4), words.List(strays[master].macros, 2)))
	}
	return advice
}

// offTrackPins gives the first entry in TrackPins of each pin that has no shape on a track.
func (c *checker) offTrackPins(macro *placer.Macro, at geom.Placement) []int {
	var off []int
	first := 0
	for k, pin := range macro.TrackPins {
		if !pin.SamePin {
			first, off = k, append(off, k)
		}
		layer := c.Problem.Layers[pin.Layer]
		twice := twiceCentre(at.Locate(pin.Box, macro.Size), layer.Horizontal)
		// Twice the centre is a whole number, which may miss twice the track by one.
		if len(off) > 0 && off[len(off)-1] == first && slices.ContainsFunc(layer.Tracks, func(t placer.Tracks) bool {
			return modulo(twice-2*t.Start+1, 2*t.Step) <= 2
		}) {
			off = off[:len(off)-1]
		}
	}
	return off
}

// bestOnTracks is the coordinate of the corner, on the grid, that puts the most pins on the tracks of one direction.
func (c *checker) bestOnTracks(macro *placer.Macro, orient geom.Orient, horizontal bool) (best int64) {
	period := c.trackPeriod(macro, horizontal)
	// Each coordinate counts a pin once, however many of its shapes are on track.
	type count struct{ pins, lastPin int }
	counts, most, number := map[int64]count{}, 0, 0
	for _, pin := range macro.TrackPins {
		if !pin.SamePin {
			number++
		}
		layer := c.Problem.Layers[pin.Layer]
		if layer.Horizontal != horizontal {
			continue
		}
		twice := twiceCentre(geom.Placement{Orient: orient}.Locate(pin.Box, macro.Size), horizontal)
		for _, t := range layer.Tracks {
			for offset := twice >> 1; offset <= (twice+1)>>1; offset++ {
				for at := modulo(t.Start-offset, t.Step); at < period; at += t.Step {
					if at%c.Problem.Grid != 0 || counts[at].lastPin == number {
						continue
					}
					counts[at] = count{counts[at].pins + 1, number}
					if counts[at].pins > most {
						best, most = at, counts[at].pins
					}
				}
			}
		}
	}
	return best
}

// trackPeriod is the distance after which the grid and the tracks under a macro's pins repeat.
func (c *checker) trackPeriod(macro *placer.Macro, horizontal bool) int64 {
	period := c.Problem.Grid
	for _, pin := range macro.TrackPins {
		if layer := c.Problem.Layers[pin.Layer]; layer.Horizontal == horizontal {
			for _, t := range layer.Tracks {
				common := period
				for rest := t.Step; rest != 0; {
					common, rest = rest, common%rest
				}
				period = min(period/common, mostTrackSteps) * t.Step
			}
		}
	}
	return period
}

// twiceCentre is measured across the tracks.
func twiceCentre(box geom.Rect, horizontal bool) int64 {
	if horizontal {
		return box.Y0 + box.Y1
	}
	return box.X0 + box.X1
}

func modulo(v, step int64) int64 { return (v%step + step) % step }
