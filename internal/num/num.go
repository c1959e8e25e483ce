// Package num has the arithmetic that the standard library lacks.
package num

import "math"

// Abs is the absolute value of an integer.
func Abs[T ~int | ~int32 | ~int64](v T) T { return max(v, -v) }

// Abs32 is the absolute value of a float32. It has no branch, since inner loops call it.
func Abs32(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// Mod is the remainder from 0 up to a positive m, also where v is negative.
func Mod(v, m int64) int64 {
	remainder := v % m
	if remainder < 0 {
		remainder += m
	}
	return remainder
}

// FloorTo is the greatest multiple of a positive step that is at most v.
func FloorTo(v, step int64) int64 { return v - Mod(v, step) }

// CeilTo is the least multiple of a positive step that is at least v.
func CeilTo(v, step int64) int64 { return v + Mod(-v, step) }

// GCD is the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
