// Package tune is a temporary aid to experiments.
package tune

import (
	"os"
	"strconv"
)

// F reads a constant from the environment.
func F(name string, value float32) float32 {
	if s := os.Getenv("T_" + name); s != "" {
		v, _ := strconv.ParseFloat(s, 32)
		return float32(v)
	}
	return value
}
