package earlier

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"dualplace/flow/internal/settings"
	"dualplace/internal/lex"
	"dualplace/internal/source"
	"dualplace/lefdef"
	"dualplace/placer/geom"
)

// Instance is a placed instance of an earlier version of the design.
type Instance struct {
	// Master is empty if the file names none.
	Name, Master string
	// x and y are in units of which unitsPerMicron make a micron. That is 0 if the file states none.
	x, y           float64
	unitsPerMicron int64
	orient         geom.Orient
}

// Placement converts the instance's place to a design's database units.
func (in *Instance) Placement(unitsPerMicron int64) geom.Placement {
	scale := 1.0
	if in.unitsPerMicron > 0 {
		scale = float64(unitsPerMicron) / float64(in.unitsPerMicron)
	}
	return geom.Placement{X: int64(math.Round(in.x * scale)), Y: int64(math.Round(in.y * scale)), Orient: in.orient}
}

type format struct {
	read func(ctx context.Context, path, text string) ([]Instance, error)
	// flags are the outputs that write this format.
	flags []string
}

// formats are by extension. Any other file is a DEF.
var formats = map[string]format{
	".json": {fromJSON, []string{"--json", "--librelane-macros"}},
	".yaml": {fromLibreLaneMacros, []string{"--librelane-macros"}},
	".yml":  {fromLibreLaneMacros, []string{"--librelane-macros"}},
	".cfg":  {fromLibreLaneCfg, []string{"--librelane-cfg"}},
	".tcl":  {fromTcl, []string{"--tcl"}},
}

func formatOf(path string) (f format, known bool) {
	f, known = formats[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
	return f, known
}

// WrittenBy lists the output flags that write the format that Read expects at a path.
func WrittenBy(path string) []string {
	if f, known := formatOf(path); known {
		return f.flags
	}
	return []string{"--out"}
}

// Read returns the placed instances of a file, whose extension tells its format.
func Read(ctx context.Context, path string) ([]Instance, error) {
	f, known := formatOf(path)
	if !known {
		return fromDEF(ctx, path)
	}
	file, err := source.Load(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f.read(ctx, path, strings.TrimPrefix(file.Text, "\ufeff"))
}

func fromDEF(ctx context.Context, path string) ([]Instance, error) {
	def, err := lefdef.ReadDEF(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%w; give a DEF, or a file whose name ends in .json, .tcl, .yaml or .cfg", err)
	}
	return PlacedIn(def), nil
}

// PlacedIn lists the components that have a place.
func PlacedIn(def *lefdef.Design) (instances []Instance) {
	for i := range def.Components {
		// Packages lefdef and geom number orientations alike.
		if c := &def.Components[i]; c.Status != lefdef.Unplaced {
			instances = append(instances, Instance{
				// The copy of the name lets the DEF's text be freed.
				Name: strings.Clone(c.Name), Master: def.MasterNames[c.Master],
				x: float64(c.At.X), y: float64(c.At.Y), unitsPerMicron: def.UnitsPerMicron, orient: geom.Orient(c.Orient),
			})
		}
	}
	return instances
}

func fromJSON(ctx context.Context, path, text string) (instances []Instance, err error) {
	var summary struct {
		UnitsPerMicron int64 `json:"units_per_micron"`
		Instances      []struct {
			Name, Master, Orientation string
			Placed                    *bool
			X, Y                      *int64
		}
	}
	const expected = "expected what --json wrote for one placement, or LibreLane's MACROS"
	var top map[string]json.RawMessage
	err = json.Unmarshal([]byte(text), &top)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, fmt.Errorf("%s:%d: %w; %s", path, 1+strings.Count(text[:syntax.Offset], "\n"), err, expected)
	}
	if top["MACROS"] != nil {
		// The YAML parser knows the lines. It takes JSON, but for tabs and the escape of a slash.
		return fromLibreLaneMacros(ctx, path, strings.NewReplacer("\t", " ", `\\`, `\\`, `\/`, "/").Replace(text))
	}
	if json.Unmarshal([]byte(text), &summary) != nil || summary.Instances == nil {
		return nil, fmt.Errorf("%s: found other JSON, %s", path, expected)
	}
	for _, m := range summary.Instances {
		switch orient, err := settings.Orientation(m.Orientation); {
		case m.Placed != nil && !*m.Placed:
			// An unplaced instance has nothing to keep.
		case err != nil || m.X == nil || m.Y == nil:
			return nil, fmt.Errorf(`%s: the instance %q needs "x", "y" and an "orientation" such as N or FS`, path, m.Name)
		default:
			instances = append(instances, Instance{m.Name, m.Master, float64(*m.X), float64(*m.Y), summary.UnitsPerMicron, orient})
		}
	}
	return instances, nil
}

// parsePlace sets the place of an instance from the words of a file.
func (in *Instance) parsePlace(x, y, orientation string) (err error) {
	coordinate := func(text string) float64 {
		value, fault := strconv.ParseFloat(text, 64)
		if fault != nil || !(math.Abs(value) <= math.MaxInt32) {
			err = fmt.Errorf("found %s, expected a coordinate of %s", lex.Quote(text), lex.Quote(in.Name))
		}
		return value
	}
	in.y = coordinate(y)
	in.x = coordinate(x)
	if err != nil {
		return err
	}
	if in.orient, err = settings.Orientation(orientation); err != nil {
		return fmt.Errorf("found %s, expected an orientation of %s, such as N, FS, R0 or MX", lex.Quote(orientation), lex.Quote(in.Name))
	}
	return nil
}
