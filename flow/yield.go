package flow

import (
	"dualplace/flow/internal/design"
	"dualplace/placer"
)

// aroundMetal places the macros off the DEF's wiring and routing blockages. Where those leave no room, as few of the
// two kinds give way as will do, and the checker's advice then says what to make anew.
func aroundMetal(d *design.Design, place func() (placer.Result, error)) (placer.Result, error) {
	result, err := place()
	for _, kinds := range [][2]bool{{true, false}, {false, true}, {true, true}} {
		if !noRoom(err) {
			break
		}
		if undo := d.Yield(kinds[0], kinds[1]); undo != nil {
			if result, err = place(); err != nil {
				undo()
			}
		}
	}
	return result, err
}
