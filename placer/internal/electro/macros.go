package electro

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

const (
	// The step of a mirror variable, as a share of the stable one.
	mirrorRate = 0.75
	// Mirror variables are forced from 0 out to ±1 between these shares of a run.
	hardenFrom, hardenTo = 0.4, 0.8
)

// macroState is what a run knows of a macro beyond its pose.
type macroState struct {
	speed vec
	// sign, from 0 to 1, multiplies the pin offsets on each axis. Where it would pass 0, the macro is mirrored.
	sign vec
	// The gradient with respect to the position and to sign.
	pull, twist vec
}

// flips says on which axes a macro in orientation o may be mirrored, in any combination.
func flips(macro *netlist.Macro, o geom.Orient) (x, y bool) {
	x = macro.Allows(o ^ geom.FN)
	return x, macro.Allows(o^geom.FS) && (!x || macro.Allows(o^geom.S))
}

func (s *Solver) wakeMacros(l *netlist.Layout, plan Schedule) {
	for m := range s.macros {
		state := macroState{sign: vec{X: 1, Y: 1}}
		if plan.Mirror && plan.Undecided {
			x, y := flips(&s.Macros[m], l.Macros[m].Orient)
			if x {
				state.sign.X = 0
			}
			if y {
				state.sign.Y = 0
			}
		}
		s.macros[m] = state
	}
}

func (s *Solver) placeAnchors(l *netlist.Layout) {
	points := s.points[len(s.Area):]
	for i, a := range s.Anchors {
		if a.Macro == netlist.Fixed {
			points[i] = simd.Point(a.X, a.Y)
			continue
		}
		pose, sign := l.Macros[a.Macro], s.macros[a.Macro].sign
		offset := a.Turn(pose.Orient)
		points[i] = simd.Point(pose.X+offset.X*sign.X, pose.Y+offset.Y*sign.Y)
	}
}

// sumMacroPulls collects the gradient of each macro's pins and tethers.
func (s *Solver) sumMacroPulls(l *netlist.Layout) {
	for m := range s.macros {
		state := &s.macros[m]
		state.pull, state.twist = vec{}, vec{}
	}
	pulls := s.pull[len(s.Area):]
	for i, a := range s.Anchors {
		if a.Macro == netlist.Fixed {
			continue
		}
		state, offset := &s.macros[a.Macro], a.Turn(l.Macros[a.Macro].Orient)
		x, y := pulls[i][0]-pulls[i][2], pulls[i][1]-pulls[i][3]
		state.pull.X += x
		state.pull.Y += y
		state.twist.X += x * offset.X
		state.twist.Y += y * offset.Y
	}
	for _, t := range s.PseudoNets {
		if t.OnMacro {
			state, g := &s.macros[t.Index], s.tetherGradient(t, l)
			state.pull.X += g.X
			state.pull.Y += g.Y
		}
	}
}

func (s *Solver) moveMacros(l *netlist.Layout, plan Schedule, done float32) {
	s.sumMacroPulls(l)
	field := s.weight * s.bin * s.bin
	hardness := min(max((done-hardenFrom)/(hardenTo-hardenFrom), 0), 1)
	for m := range s.macros {
		state, pose, macro := &s.macros[m], &l.Macros[m], &s.Macros[m]
		half, step := macro.HalfAt(pose.Orient), 1/s.macroCurve(m)
		dx := (field*s.fieldX.SumUnder(macro, *pose) - state.pull.X*(1-plan.WireDiscount)) * step
		dy := (field*s.fieldY.SumUnder(macro, *pose) - state.pull.Y*(1-plan.WireDiscount)) * step
		pose.X, state.speed.X = simd.Glide(pose.X, state.speed.X, dx, s.momentum, half.X, s.Size.X-half.X)
		pose.Y, state.speed.Y = simd.Glide(pose.Y, state.speed.Y, dy, s.momentum, half.Y, s.Size.Y-half.Y)
		if plan.Mirror {
			s.turnMacro(m, pose, hardness)
		}
	}
	// Weighed by their curvatures, the macros of a line move as one body does under the sum of their forces.
	for k := range s.Lines {
		s.Lines[k].Settle(l.Macros, s.macroCurve)
	}
}

// macroCurve bounds the curvature of the cost in a macro's position.
func (s *Solver) macroCurve(m int) float32 {
	return s.macroWire[m]*wireCurve/s.reach + s.Macros[m].Area()*fieldCurve*s.weight
}

// turnMacro takes a gradient step on a macro's mirror variables, and keeps them between hardness and 1.
func (s *Solver) turnMacro(m int, pose *netlist.Pose, hardness float32) {
	turn := func(sign, twist, lever float32, allowed bool, mirror geom.Orient) float32 {
		if !allowed {
			return 1
		}
		if lever > 0 {
			sign -= mirrorRate * twist * s.reach / (lever * wireCurve)
		}
		if sign < 0 {
			sign = -sign
			pose.Orient ^= mirror
		}
		return max(min(sign, 1), hardness)
	}
	state, lever := &s.macros[m], s.macroLever[m]
	if pose.Orient >= geom.W {
		lever.X, lever.Y = lever.Y, lever.X
	}
	x, y := flips(&s.Macros[m], pose.Orient)
	state.sign.X = turn(state.sign.X, state.twist.X, lever.X, x, geom.FN)
	state.sign.Y = turn(state.sign.Y, state.twist.Y, lever.Y, y, geom.FS)
}
