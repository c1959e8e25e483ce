package inputs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"dualplace/internal/source"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Earlier is a placement of an earlier version of the design.
type Earlier struct {
	// unitsPerMicron is 0 if the file states none.
	unitsPerMicron int64
	placements     map[string]geom.Placement
}

// IsJSON reports whether ReadEarlier takes a file for JSON.
func IsJSON(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".json")
}

// ReadEarlier reads a placement from a DEF, or from a file that --json wrote.
func ReadEarlier(ctx context.Context, path string) (*Earlier, error) {
	if IsJSON(path) {
		file, err := source.Load(ctx, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		return earlierFromJSON(path, strings.TrimPrefix(file.Text, "\ufeff"))
	}
	def, err := lefdef.ReadDEF(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%w; give a DEF, or JSON in a file whose name ends in .json", err)
	}
	e := &Earlier{def.UnitsPerMicron, map[string]geom.Placement{}}
	for i := range def.Components {
		if c := &def.Components[i]; c.Status != lefdef.Unplaced {
			e.placements[strings.Clone(Unescape(c.Name))] = PlacementOf(c)
		}
	}
	return e, nil
}

func earlierFromJSON(path, text string) (*Earlier, error) {
	var summary struct {
		UnitsPerMicron int64 `json:"units_per_micron"`
		Instances      []struct {
			Name, Orientation string
			Placed            *bool
			X, Y              *int64
		}
	}
	const expected = "expected a DEF, or what --json wrote for one placement"
	err := json.Unmarshal([]byte(text), &summary)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("%s:%d: %w; %s", path, 1+strings.Count(text[:syntax.Offset], "\n"), err, expected)
	}
	if err != nil || summary.Instances == nil {
		return nil, fmt.Errorf("%s: found other JSON, %s", path, expected)
	}
	orients := []geom.Orient{geom.N, geom.FN, geom.FS, geom.S, geom.W, geom.FW, geom.FE, geom.E}
	e := &Earlier{summary.UnitsPerMicron, map[string]geom.Placement{}}
	for _, m := range summary.Instances {
		switch k := slices.IndexFunc(orients, func(o geom.Orient) bool { return o.String() == m.Orientation }); {
		case m.Placed != nil && !*m.Placed:
			// An unplaced instance has nothing to keep.
		case k < 0 || m.X == nil || m.Y == nil:
			return nil, fmt.Errorf(`%s: the instance %q needs "x", "y" and an "orientation" such as N or FS`, path, m.Name)
		default:
			e.placements[Unescape(m.Name)] = geom.Placement{X: *m.X, Y: *m.Y, Orient: orients[k]}
		}
	}
	return e, nil
}

// PlacementOf gives the earlier placement of an instance, converted to a design's database units.
func (e *Earlier) PlacementOf(name string, unitsPerMicron int64) (at geom.Placement, placed bool) {
	scale := 1.0
	if e.unitsPerMicron > 0 {
		scale = float64(unitsPerMicron) / float64(e.unitsPerMicron)
	}
	at, placed = e.placements[Unescape(name)]
	at.X = int64(math.Round(float64(at.X) * scale))
	at.Y = int64(math.Round(float64(at.Y) * scale))
	return at, placed
}

// PlacementOf is the position and orientation of a component. Packages lefdef and geom number orientations alike.
func PlacementOf(c *lefdef.Component) geom.Placement {
	return geom.Placement{X: c.At.X, Y: c.At.Y, Orient: geom.Orient(c.Orient)}
}
