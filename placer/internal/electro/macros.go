package electro

import (
	"dualplace/placer/geom"
	"dualplace/placer/internal/netlist"
	"dualplace/placer/internal/simd"
)

const (
	// mirrorRate is the step of a mirror variable, as a share of the largest stable step.
	mirrorRate = 0.75
	// Between these shares of a run, the least magnitude of a mirror variable rises from 0 to 1.
	decideFrom, decideTo = 0.4, 0.8
)

// macroState is what a run knows of a macro beyond its pose.
type macroState struct {
	velocity vec
	// sign has the mirror variable of each axis. It runs from 0 to 1, and multiplies the pin offsets. Where it would
	// pass 0, the macro is mirrored.
	sign vec
	// These are the gradients of the wirelength with respect to the position and to sign.
	wireGradient, signGradient vec
}

// allowedMirrors says on which axes a macro in orientation o may be mirrored, in any combination.
func allowedMirrors(macro *netlist.Macro, o geom.Orient) (x, y bool) {
	x = macro.Allows(o ^ geom.FN)
	return x, macro.Allows(o^geom.FS) && (!x || macro.Allows(o^geom.S))
}

// resetMacros stops the macros, and sets their mirror variables to 1, or to 0 where the mirroring is undecided.
func (s *Solver) resetMacros(l *netlist.Layout, plan Schedule) {
	for m := range s.macros {
		state := macroState{sign: vec{X: 1, Y: 1}}
		if plan.Mirror && plan.Undecided {
			x, y := allowedMirrors(&s.Macros[m], l.Macros[m].Orient)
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

// placeAnchors updates the points of macro pins and fixed pins.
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

// sumMacroGradients collects the gradient of each macro's pins and pseudo-nets.
func (s *Solver) sumMacroGradients(l *netlist.Layout) {
	for m := range s.macros {
		state := &s.macros[m]
		state.wireGradient, state.signGradient = vec{}, vec{}
	}
	gradients := s.wireGradient[len(s.Area):]
	for i, a := range s.Anchors {
		if a.Macro == netlist.Fixed {
			continue
		}
		state, offset := &s.macros[a.Macro], a.Turn(l.Macros[a.Macro].Orient)
		// A simd.Quad has the lanes (x, y, -x, -y).
		x, y := gradients[i][0]-gradients[i][2], gradients[i][1]-gradients[i][3]
		state.wireGradient.X += x
		state.wireGradient.Y += y
		state.signGradient.X += x * offset.X
		state.signGradient.Y += y * offset.Y
	}
	for _, pseudoNet := range s.PseudoNets {
		if pseudoNet.OnMacro {
			state, g := &s.macros[pseudoNet.Index], s.pseudoNetGradient(pseudoNet, l)
			state.wireGradient.X += g.X
			state.wireGradient.Y += g.Y
		}
	}
}

// moveMacros takes a step of Nesterov's method for the macros. progress is the share of the run that is done.
func (s *Solver) moveMacros(l *netlist.Layout, plan Schedule, progress float32) {
	s.sumMacroGradients(l)
	field := s.densityWeight * s.bin * s.bin
	minSign := min(max((progress-decideFrom)/(decideTo-decideFrom), 0), 1)
	for m := range s.macros {
		state, pose, macro := &s.macros[m], &l.Macros[m], &s.Macros[m]
		half, step := macro.HalfAt(pose.Orient), 1/s.macroCurvature(m)
		dx := (field*s.fieldX.SumUnder(macro, *pose) - state.wireGradient.X*(1-plan.WireDiscount)) * step
		dy := (field*s.fieldY.SumUnder(macro, *pose) - state.wireGradient.Y*(1-plan.WireDiscount)) * step
		pose.X, state.velocity.X = simd.Glide(pose.X, state.velocity.X, dx, s.momentum, half.X, s.Size.X-half.X)
		pose.Y, state.velocity.Y = simd.Glide(pose.Y, state.velocity.Y, dy, s.momentum, half.Y, s.Size.Y-half.Y)
		if plan.Mirror {
			s.mirrorMacro(m, pose, minSign)
		}
	}
	// Aligned macros move to their mean, weighted by curvature. They then move as one body would under the sum of their
	// forces.
	for k := range s.Lines {
		s.Lines[k].Settle(l.Macros, s.macroCurvature)
	}
}

// macroCurvature bounds the curvature of the cost in a macro's position.
func (s *Solver) macroCurvature(m int) float32 {
	return s.macroWire[m]*wireCurvature/s.smoothing + s.Macros[m].Area()*fieldCurvature*s.densityWeight
}

// mirrorMacro takes a gradient step on a macro's mirror variables, and keeps them between minSign and 1.
func (s *Solver) mirrorMacro(m int, pose *netlist.Pose, minSign float32) {
	update := func(sign, signGradient, pinMoment float32, allowed bool, mirror geom.Orient) float32 {
		if !allowed {
			return 1
		}
		if pinMoment > 0 {
			sign -= mirrorRate * signGradient * s.smoothing / (pinMoment * wireCurvature)
		}
		if sign < 0 {
			sign = -sign
			pose.Orient ^= mirror
		}
		return max(min(sign, 1), minSign)
	}
	state, pinMoment := &s.macros[m], s.macroPinMoment[m]
	if pose.Orient >= geom.W {
		pinMoment.X, pinMoment.Y = pinMoment.Y, pinMoment.X
	}
	x, y := allowedMirrors(&s.Macros[m], pose.Orient)
	state.sign.X = update(state.sign.X, state.signGradient.X, pinMoment.X, x, geom.FN)
	state.sign.Y = update(state.sign.Y, state.signGradient.Y, pinMoment.Y, y, geom.FS)
}
