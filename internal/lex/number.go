package lex

import (
	"fmt"
	"math"
	"strconv"
)

// The largest magnitudes of a DEF number, which the reference holds in 32 bits, and of a LEF length in microns.
const (
	MaxCoordinate = math.MaxInt32
	MaxMicrons    = 1_000_000
)

// Number reads a decimal number such as 12, -.5 or 1E3. One that is too large for a float is infinite.
func Number(text string) (value float64, ok bool) {
	// Up to 15 digits and their power of ten are exact floats, so their quotient is rounded correctly.
	const exactDigits = 15
	var mantissa int64
	digits, scale, afterPoint, plain := 0, 1.0, false, true
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			mantissa = mantissa*10 + int64(c-'0')
			if digits++; afterPoint {
				scale *= 10
			}
		case c == '.' && !afterPoint:
			afterPoint = true
		case c == '-' && i == 0:
		case c == '-' || c == '+' || c == 'e' || c == 'E':
			plain = false
		default:
			return 0, false
		}
	}
	if digits == 0 {
		return 0, false
	}
	if !plain || digits > exactDigits {
		value, err := strconv.ParseFloat(text, 64)
		return value, err == nil || math.IsInf(value, 0)
	}
	if text[0] == '-' {
		mantissa = -mantissa
	}
	return float64(mantissa) / scale, true
}

// CheckRange returns the error for a number whose magnitude passes limit, or nil.
func CheckRange(token Token, value, limit float64) *Remark {
	if math.Abs(value) <= limit {
		return nil
	}
	return &Remark{token.Offset, fmt.Sprintf("found %s, expected a number within the limit of ±%.0f", Quote(token.Text), limit)}
}

// Number steps over a number of a magnitude up to limit, and returns it.
func (s *Scanner) Number(limit float64) float64 {
	value, ok := Number(s.Text)
	if !ok {
		s.Expected("a number")
		return 0
	}
	if err := CheckRange(s.Token, value, limit); err != nil {
		s.Fail(err)
		return 0
	}
	s.Advance()
	return value
}
