package placer

import (
	"context"
	"time"

	"dualplace/placer/internal/fuse"
)

// The search for the mirrors within rigid groups may take the time limit divided by mirrorTimeDivisor.
const mirrorTimeDivisor = 4

// rigidGroups finds the rigid groups, and chooses how each member is mirrored. For that it runs a quick search in which
// the pins of the members are at their centres (fuse.Blurred). began is when Place was called.
func rigidGroups(ctx context.Context, p *Problem, o Options, began time.Time) (groups []fuse.Group, timedOut bool, err error) {
	if len(p.Ties) == 0 {
		return nil, false, nil
	}
	groups = fuse.Tied(p)
	keepMirrors := func() bool { return o.Start == StartKept && fuse.KeepMirrors(p, groups) }
	withCentredPins := fuse.Blurred(p, groups)
	if withCentredPins == nil || keepMirrors() {
		return groups, false, nil
	}
	quick := Options{Effort: 1, Seed: o.Seed, Threads: o.Threads, Start: o.Start}
	quick.Algorithm.Skip = o.Algorithm.Skip
	if o.TimeLimit > 0 {
		quick.TimeLimit = max(o.TimeLimit/mirrorTimeDivisor, time.Nanosecond)
	}
	rough, err := placeFused(ctx, fuse.New(withCentredPins, groups), quick, began)
	if err != nil {
		return nil, false, err
	}
	fuse.ChooseMirrors(p, groups, rough.Macros, rough.Estimate.Cells)
	keepMirrors()
	return groups, rough.TimedOut, nil
}
