package problem

import "errors"

// The errors that package placer exports.
var (
	ErrInvalid   = errors.New("invalid input")
	ErrCannotFit = errors.New("the design cannot fit")
	ErrNotFound  = errors.New("no legal placement found")
)
