package check

import (
	"fmt"

	"dualplace/flow/internal/words"
)

// sealedPins warns of the connected pins that no wire can reach.
func (c *checker) sealedPins() []string {
	sealed := c.SealedPins(c.at)
	if sealed == nil {
		return nil
	}
	return []string{fmt.Sprintf("no wire can reach %s, sealed in on every layer: %s; widen the halo or the gap there, or mirror the macro",
		words.Count(len(sealed), "connected pin"), words.List(sealed, 4))}
}
