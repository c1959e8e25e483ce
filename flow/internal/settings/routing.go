package settings

import "strings"

// LayerAdjustment reserves a share, from 0 to 1, of the tracks of some layers.
type LayerAdjustment struct {
	// Layers is a name, a range LOW-HIGH, or empty for all. Names can hold a hyphen, so the range can be split only
	// when the LEF's layers are known.
	Layers string
	Share  float64
}

func layerAdjustment(value any) (LayerAdjustment, error) {
	layers, share := "", word(value)
	if colon := strings.LastIndex(share, ":"); colon >= 0 {
		layers, share = strings.TrimSpace(share[:colon]), share[colon+1:]
	}
	reserved, err := between(0, 1, "")(share)
	if err != nil {
		return LayerAdjustment{}, unexpected(value, "a share from 0 to 1, alone or as in met1:0.65 or met2-met5:0.3")
	}
	if layers == "*" {
		layers = ""
	}
	return LayerAdjustment{layers, reserved}, nil
}
