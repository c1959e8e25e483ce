package check

import (
	"fmt"
	"slices"

	"dualplace/flow/internal/design"
	"dualplace/flow/internal/words"
	"dualplace/internal/num"
	"dualplace/placer"
	"dualplace/placer/geom"
)

const (
	// maxTrackSteps bounds the search for a better position where the common period of several layers' tracks is long.
	// It counts tracks.
	maxTrackSteps = 1024
	// maxMastersNamed is how many masters get a warning each. If there are more, they all share one warning.
	maxMastersNamed = 3
)

// offTrack warns, master by master, of the pins that another position would put on a routing track. Many masters have
// pins that cannot all be on track at once, so a macro that has as many on track as it can have gets no warning.
func (c *checker) offTrack() []string {
	type offTrackMaster struct {
		macros []string
		pins   map[int]bool
	}
	type pose struct {
		master *design.Master
		orient geom.Orient
	}
	var masters []*design.Master
	byMaster, bestCorner := map[*design.Master]*offTrackMaster{}, map[pose]geom.Point{}
	for _, i := range c.placed {
		macro, master, at := &c.Problem.Macros[i], c.Macros[i].Master, c.at[i].Placement
		off := c.offTrackPins(macro, at)
		if len(off) == 0 || macro.Fixed {
			continue
		}
		corner, known := bestCorner[pose{master, at.Orient}]
		if !known {
			corner = geom.Point{X: c.bestOnTracks(macro, at.Orient, false), Y: c.bestOnTracks(macro, at.Orient, true)}
			bestCorner[pose{master, at.Orient}] = corner
		}
		offAtBest := c.offTrackPins(macro, geom.Placement{X: corner.X, Y: corner.Y, Orient: at.Orient})
		if len(offAtBest) >= len(off) {
			continue
		}
		if byMaster[master] == nil {
			masters = append(masters, master)
			byMaster[master] = &offTrackMaster{pins: map[int]bool{}}
		}
		byMaster[master].macros = append(byMaster[master].macros, c.name(i))
		for _, pin := range off {
			if _, stays := slices.BinarySearch(offAtBest, pin); !stays {
				byMaster[master].pins[pin] = true
			}
		}
	}
	if len(masters) > maxMastersNamed {
		var macros []string
		for _, master := range masters {
			macros = append(macros, byMaster[master].macros...)
		}
		return []string{fmt.Sprintf("pins of %d masters are off track, on %s; another position would put them on track",
			len(masters), words.List(macros, 4))}
	}
	var advice []string
	for _, master := range masters {
		var names []string
		for pin, name := range master.TrackPinNames {
			if byMaster[master].pins[pin] {
				names = append(names, name)
			}
		}
		advice = append(advice, fmt.Sprintf("pins of %s are off track: %s (on %s); another position would put them on track",
			master.Name, words.List(names, 4), words.List(byMaster[master].macros, 2)))
	}
	return advice
}

// offTrackPins gives the first entry in TrackPins of each pin that has no shape on a track.
func (c *checker) offTrackPins(macro *placer.Macro, at geom.Placement) []int {
	var off []int
	first := 0
	for k, pin := range macro.TrackPins {
		if !pin.SamePin {
			first = k
			off = append(off, k)
		}
		layer := c.Problem.Layers[pin.Layer]
		doubledCentre := twiceCentre(at.Locate(pin.Box, macro.Size), layer.Horizontal)
		// A pin is listed as off track until one of its shapes is found on a track. Doubled coordinates may differ by 1,
		// since a centre can lie on a half unit.
		if len(off) > 0 && off[len(off)-1] == first && slices.ContainsFunc(layer.Tracks, func(t placer.Tracks) bool {
			return num.Mod(doubledCentre-2*t.Start+1, 2*t.Step) <= 2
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
	counts, most, pinNumber := map[int64]count{}, 0, 0
	for _, pin := range macro.TrackPins {
		if !pin.SamePin {
			pinNumber++
		}
		layer := c.Problem.Layers[pin.Layer]
		if layer.Horizontal != horizontal {
			continue
		}
		doubledCentre := twiceCentre(geom.Placement{Orient: orient}.Locate(pin.Box, macro.Size), horizontal)
		for _, t := range layer.Tracks {
			for offset := doubledCentre >> 1; offset <= (doubledCentre+1)>>1; offset++ {
				for at := num.Mod(t.Start-offset, t.Step); at < period; at += t.Step {
					if at%c.Problem.Grid != 0 || counts[at].lastPin == pinNumber {
						continue
					}
					counts[at] = count{counts[at].pins + 1, pinNumber}
					if counts[at].pins > most {
						best = at
						most = counts[at].pins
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
				// The least common multiple, but at most maxTrackSteps tracks.
				period = min(period/num.GCD(period, t.Step), maxTrackSteps) * t.Step
			}
		}
	}
	return period
}

// twiceCentre is twice the coordinate of a box's centre, across the tracks. Doubling keeps it a whole number.
func twiceCentre(box geom.Rect, horizontal bool) int64 {
	if horizontal {
		return box.Y0 + box.Y1
	}
	return box.X0 + box.X1
}
