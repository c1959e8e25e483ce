package report

import "math"

// fullLayerByte scales the bytes of a track map: 0 is a blocked bin, 1 an empty one, and 1 + fullLayerByte one whose
// tracks are all in use.
const fullLayerByte = 200

// trackMap is the use of one routing layer's tracks.
type trackMap struct {
	Name    string `json:"name"`
	Columns int    `json:"columns"`
	Rows    int    `json:"rows"`
	Values  []byte `json:"values"`
}

func (p packer) trackMaps() []trackMap {
	maps := []trackMap{}
	for i, m := range p.Estimate.LayerMaps {
		if len(m.Values) == 0 {
			continue
		}
		maps = append(maps, trackMap{readable(p.Problem.Layers[i].Name), m.Columns, m.Rows, mapSlice(m.Values, func(share float32) byte {
			return byte(min(max(1+math.Round(float64(share)*fullLayerByte), 0), math.MaxUint8))
		})})
	}
	return maps
}
