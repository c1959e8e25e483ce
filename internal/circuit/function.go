package circuit

import (
	"slices"

	"dualplace/internal/constraint"
)

// Function is a Boolean function of a cell's pins.
type Function struct {
	// Pins are the variables. One that is no pin, such as a register's state, is constraint.None.
	Pins []int32
	// Truth has the value for each assignment, in which variable i is bit i.
	Truth []bool
}

// Level is the logic value of a signal, if it is constant.
type Level uint8

// The levels.
const (
	Unknown Level = iota
	Low
	High
)

// LevelOf is the level of a constant.
func LevelOf(value bool) Level {
	if value {
		return High
	}
	return Low
}

// Reads reports whether the function depends on a pin, that is, has it among its variables. It is false for a nil
// function.
func (f *Function) Reads(pin int32) bool { return f != nil && slices.Contains(f.Pins, pin) }

// constantInputs returns two bit sets of variables: those that are constant, and those that are High. levels may be
// nil.
func (f *Function) constantInputs(levels []Level) (mask, high int) {
	for i, pin := range f.Pins {
		if levels != nil && pin != constraint.None && levels[pin] != Unknown {
			mask |= 1 << i
			if levels[pin] == High {
				high |= 1 << i
			}
		}
	}
	return mask, high
}

// Level is the function's value, given the levels of the cell's pins. That of a nil function is Unknown.
func (f *Function) Level(levels []Level) Level {
	if f == nil {
		return Unknown
	}
	mask, high := f.constantInputs(levels)
	for row, value := range f.Truth {
		if row&mask == high && value != f.Truth[high] {
			return Unknown
		}
	}
	return LevelOf(f.Truth[high])
}

// Causes returns the timing sense from a pin to the function: for a rising and a falling value, the edges of the pin
// that can cause it, given the levels of the other pins. The function must read the pin.
func (f *Function) Causes(pin int32, levels []Level) (causes [2]constraint.Edges) {
	mask, high := f.constantInputs(levels)
	bit := 1 << slices.Index(f.Pins, pin)
	if mask&bit != 0 {
		return causes
	}
	for row, before := range f.Truth {
		switch after := f.Truth[row|bit]; {
		case row&mask != high || before == after:
		case after:
			causes[constraint.Rise] |= constraint.Rising
			causes[constraint.Fall] |= constraint.Falling
		default:
			causes[constraint.Rise] |= constraint.Falling
			causes[constraint.Fall] |= constraint.Rising
		}
	}
	return causes
}
