package outcome

// Summary describes one placement. It is the JSON of the commands; docs/commands.md explains each key.
type Summary struct {
	Design         string `json:"design"`
	DEF            string `json:"def"`
	Components     int    `json:"components"`
	Macros         int    `json:"macros"`
	Nets           int    `json:"nets"`
	IOPins         int    `json:"io_pins"`
	UnitsPerMicron int64  `json:"units_per_micron"`
	Legal          bool   `json:"legal"`
	// Error is the reason why Place has no placement.
	Error string `json:"error,omitempty"`
	// Estimate is nil from Check, and where a macro is unplaced or there was nothing to place.
	Estimate *Estimate `json:"estimate,omitempty"`
	// Kept is set by Place with the setting "keep".
	Kept *Kept `json:"kept,omitempty"`
	// Rank is set by Eval: 1 for the best.
	Rank       int         `json:"rank,omitempty"`
	TimedOut   bool        `json:"timed_out,omitempty"`
	Seconds    float64     `json:"seconds"`
	Violations []Violation `json:"violations"`
	Warnings   []string    `json:"warnings"`
	Instances  []Instance  `json:"instances"`
}

// Estimate has the figures of a placer.Estimate, with lengths in microns.
type Estimate struct {
	Wirelength float64 `json:"wirelength_um"`
	Congestion float64 `json:"congestion"`
	Score      float64 `json:"score"`
	Density    float64 `json:"density"`
	// Routed is the length of the estimated global routes. Overflow is placer.Estimate.Overflow: 0 if all wires find
	// tracks.
	Routed   float64 `json:"routed_um"`
	Overflow float64 `json:"overflow"`
	// Timing is nil unless Liberty and constraints are given.
	Timing *Timing `json:"timing,omitempty"`
}

// Violation is a broken rule. docs/rules.md lists the rules by name.
type Violation struct {
	Rule    string   `json:"rule"`
	Macros  []string `json:"macros"`
	Message string   `json:"message"`
}

// Instance is a macro. Its names are spelt as in the DEF.
type Instance struct {
	Name   string `json:"name"`
	Master string `json:"master"`
	Placed bool   `json:"placed"`
	// Moved reports that Place set the position.
	Moved bool `json:"moved"`
	// Bank numbers, from 1, the array that the style "banks" put the macro in.
	Bank int `json:"bank,omitempty"`
	// X and Y are the lower-left corner of the oriented outline, in database units.
	X           int64   `json:"x"`
	Y           int64   `json:"y"`
	XMicrons    float64 `json:"x_um"`
	YMicrons    float64 `json:"y_um"`
	Orientation string  `json:"orientation"`
	// Halo is by the sides of the unrotated master, and OrientedHalo by the sides as placed on the die.
	Halo         Halo `json:"halo"`
	OrientedHalo Halo `json:"oriented_halo"`
}

// Halo is the clear space on each side of a macro, in database units.
type Halo struct {
	Left   int64 `json:"left"`
	Bottom int64 `json:"bottom"`
	Right  int64 `json:"right"`
	Top    int64 `json:"top"`
}

// Timing is the forecast of setup timing, once a flow has placed and buffered the cells. docs/timing.md defines the figures.
type Timing struct {
	// Clock is the period of the main clock, and Period the one that the worst path into a register or a macro needs.
	Clock  float64 `json:"clock_ps"`
	Period float64 `json:"period_ps"`
	// WNS and TNS are the worst and the total negative slack: 0 or less.
	WNS float64 `json:"wns_ps"`
	TNS float64 `json:"tns_ps"`
	// Endpoints counts the timed endpoints, and Violations those with negative slack.
	Endpoints  int `json:"endpoints"`
	Violations int `json:"violating_endpoints"`
	// MacroPins counts the macros' signal pins that are connected and not constant, and TimedMacroPins those of them that
	// a clock reaches or a timed path passes.
	MacroPins      int `json:"macro_pins"`
	TimedMacroPins int `json:"timed_macro_pins"`
	// BufferArea is the area of the buffers which the flow will insert.
	BufferArea float64 `json:"buffer_area_um2"`
	// WireOhms and WireFemtofarads are the figures for a micron of wire that were used.
	WireOhms        float64 `json:"wire_ohm_per_um"`
	WireFemtofarads float64 `json:"wire_ff_per_um"`
}

// Kept compares the result with the earlier placement that the setting "keep" names, whose path is From. It leaves out
// the macros that the floorplan or the settings fix.
type Kept struct {
	From   string `json:"from"`
	Stayed int    `json:"stayed"`
	Moved  []Move `json:"moved"`
	// New names the macros that had no earlier place.
	New []string `json:"new"`
	// FreshGain is the share of the score that a run without --keep would save, or 0 if that is under 5%.
	FreshGain float64 `json:"fresh_gain"`
	// Renamed has the macros that were found under another name.
	Renamed []Rename `json:"renamed,omitempty"`
	// Ambiguous has those of the New macros that may have had another name.
	Ambiguous []Ambiguity `json:"ambiguous,omitempty"`
}

// Rename is a macro that the earlier placement has under another name.
type Rename struct {
	Name string `json:"name"`
	From string `json:"from"`
	// Changed is `escapes`, `dividers`, or a text such as `prefix "core/" to "soc/core/"`.
	Changed string `json:"changed"`
}

// Ambiguity is a macro whose name in the earlier placement is not certain.
type Ambiguity struct {
	Name string `json:"name"`
	// Candidates has up to four of the earlier names that fit.
	Candidates []string `json:"candidates"`
}

// Move is a macro that could not stay, and where it was.
type Move struct {
	Name        string  `json:"name"`
	XMicrons    float64 `json:"from_x_um"`
	YMicrons    float64 `json:"from_y_um"`
	Orientation string  `json:"from_orientation"`
	// Distance is the Manhattan distance that its lower-left corner moved.
	Distance float64 `json:"distance_um"`
}

// Sizing is the JSON of Size: the Summary of the placement that it wrote, and the search that led there.
type Sizing struct {
	Summary
	// Die and Core are x0, y0, x1 and y1 in microns. They are nil if no core passed.
	Die  []float64 `json:"die_area_um,omitempty"`
	Core []float64 `json:"core_area_um,omitempty"`
	// WidthSetBy and HeightSetBy say what keeps the die from being smaller: "core", "pad ring", "IO pins" or "settings".
	WidthSetBy  string `json:"width_set_by,omitempty"`
	HeightSetBy string `json:"height_set_by,omitempty"`
	// Sizes are the cores that were tried, from the smallest up.
	Sizes []CoreSize `json:"sizes"`
}

// CoreSize is a core that Size has tried. Lengths are microns.
type CoreSize struct {
	Width  float64 `json:"width_um"`
	Height float64 `json:"height_um"`
	Area   float64 `json:"area_um2"`
	// Fill is the share of the rows beside the macros that the cells and their buffers take.
	Fill   float64 `json:"fill"`
	Effort int     `json:"effort"`
	// Verdict is "passes", "overflows", "seals pins", "too dense" or "no room". The last has no Estimate.
	Verdict  string    `json:"verdict"`
	Chosen   bool      `json:"chosen"`
	Estimate *Estimate `json:"estimate,omitempty"`
}
