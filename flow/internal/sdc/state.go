package sdc

import (
	"cmp"
	"maps"
	"slices"

	"dualplace/internal/constraint"
	"dualplace/internal/lex"
)

// state is the constraints so far, in a form that later commands can overwrite.
type state struct {
	clocks                    []*clock
	clockGroups               []namedGroups
	clockStops                map[clockAtPin]*bool
	pinLatencies              map[clockAtPin]*constraint.PinLatency
	pinUncertainties          map[constraint.Pin]*float64
	protected                 map[object]*bool
	uncertainties             map[constraint.Uncertainty]*float64
	inputDelays, outputDelays ioDelays
	drives                    map[int32]*constraint.Drive
	loads                     map[int32]*constraint.Load
	exceptions                exceptions
	// cases are those of set_case_analysis, which win over logicValues.
	cases, logicValues, disabledPins, unreachedPins map[constraint.Pin]*bool
	disabledArcs                                    map[constraint.DisabledArcs]*bool
	derates                                         derates
}

// clockAtPin is a clock and a pin. The clock none stands for every clock.
type clockAtPin = constraint.ClockStop

func newState() state {
	return state{
		clockStops: map[clockAtPin]*bool{}, pinLatencies: map[clockAtPin]*constraint.PinLatency{},
		uncertainties: map[constraint.Uncertainty]*float64{}, inputDelays: ioDelays{}, outputDelays: ioDelays{},
		drives: map[int32]*constraint.Drive{}, loads: map[int32]*constraint.Load{},
		exceptions:       exceptions{positions: map[pathKey][]int{}},
		pinUncertainties: map[constraint.Pin]*float64{}, protected: map[object]*bool{}, unreachedPins: map[constraint.Pin]*bool{}, logicValues: map[constraint.Pin]*bool{},
		cases: map[constraint.Pin]*bool{}, disabledPins: map[constraint.Pin]*bool{},
		disabledArcs: map[constraint.DisabledArcs]*bool{}, derates: newDerates(),
	}
}

// entrySize is about the memory of one constraint.
const entrySize = 96

// findOrAdd returns the value of a key in a table. A new one is counted against the interpreter's limits.
func findOrAdd[K comparable, V any](r *reader, table map[K]*V, key K) *V {
	r.interp.Spend(objectCost)
	if table[key] == nil {
		r.interp.Hold(entrySize)
		table[key] = new(V)
	}
	return table[key]
}

// clockNumbering gives each clock its index in the result, or none if it is deleted.
type clockNumbering []int32

// renumber replaces a clock's index by its index in the result, and returns false if the clock is deleted. It leaves
// none as it is.
func (n clockNumbering) renumber(index *int32) bool {
	if *index == none {
		return true
	}
	*index = n[*index]
	return *index != none
}

func (n clockNumbering) renumberAll(indices []int32) (kept []int32) {
	for _, index := range indices {
		if n.renumber(&index) {
			kept = append(kept, index)
		}
	}
	return kept
}

// result converts the state into constraints, in an order that does not depend on map iteration.
func (r *reader) result() *constraint.Constraints {
	s := &r.state
	out := &constraint.Constraints{Early: s.derates.early, Late: s.derates.late, DeratesClockCells: s.derates.ofClockCells}
	numbers := r.addClocks(out)
	r.flattenClockSources(out.Clocks)
	s.addClockRelations(out, numbers)
	out.InputDelays = s.inputDelays.list(numbers)
	out.OutputDelays = s.outputDelays.list(numbers)
	s.exceptions.addTo(out, numbers)
	out.Protected = r.protectedInstances()
	s.addPorts(out)
	s.addLogic(out)
	for i, instance := range r.design.Instances {
		if factor := cmp.Or(s.derates.ofInstance[int32(i)], s.derates.ofMaster[instance.Master]); factor != nil {
			out.CellDerates = append(out.CellDerates, constraint.CellDerate{Instance: int32(i), Factor: *factor})
		}
	}
	return out
}

func (r *reader) addClocks(out *constraint.Constraints) (numbers clockNumbering) {
	for i := range r.state.clocks {
		r.derive(int32(i))
	}
	for _, c := range r.state.clocks {
		number := int32(none)
		switch {
		case c.deleted:
		case c.Period == 0:
			r.warnings.addf(c.generator.at, "the generated clock %s is ignored, since no clock reaches its -source or its period is not above 0",
				lex.Quote(c.Name))
		default:
			number = int32(len(out.Clocks))
			out.Clocks = append(out.Clocks, c.Clock)
		}
		numbers = append(numbers, number)
	}
	for i := range out.Clocks {
		numbers.renumber(&out.Clocks[i].Master)
	}
	return numbers
}

func compareClocksAtPins(a, b clockAtPin) int {
	return cmp.Or(comparePins(a.Pin, b.Pin), cmp.Compare(a.Clock, b.Clock))
}

func (s *state) addClockRelations(out *constraint.Constraints, numbers clockNumbering) {
	for _, named := range s.clockGroups {
		var groups constraint.ClockGroups
		for _, group := range named.groups {
			// An empty group is kept. Otherwise a single remaining group would be separated from all other clocks.
			groups = append(groups, numbers.renumberAll(group))
		}
		if len(groups) > 0 {
			out.ClockGroups = append(out.ClockGroups, groups)
		}
	}
	for _, stop := range slices.SortedFunc(maps.Keys(s.clockStops), compareClocksAtPins) {
		if numbers.renumber(&stop.Clock) {
			out.ClockStops = append(out.ClockStops, stop)
		}
	}
	for _, key := range slices.SortedFunc(maps.Keys(s.pinLatencies), compareClocksAtPins) {
		latency := *s.pinLatencies[key]
		if numbers.renumber(&latency.Clock) {
			out.PinLatencies = append(out.PinLatencies, latency)
		}
	}
	for _, p := range slices.SortedFunc(maps.Keys(s.pinUncertainties), comparePins) {
		out.PinUncertainties = append(out.PinUncertainties, constraint.PinUncertainty{Pin: p, Value: *s.pinUncertainties[p]})
	}
	for _, u := range slices.SortedFunc(maps.Keys(s.uncertainties), func(a, b constraint.Uncertainty) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.FromEdge, b.FromEdge), cmp.Compare(a.ToEdge, b.ToEdge))
	}) {
		u.Value = *s.uncertainties[u]
		if numbers.renumber(&u.From) && numbers.renumber(&u.To) {
			out.Uncertainties = append(out.Uncertainties, u)
		}
	}
}

func (delays ioDelays) list(numbers clockNumbering) (list []constraint.IODelay) {
	for _, p := range slices.SortedFunc(maps.Keys(delays), comparePins) {
		for _, delay := range delays[p] {
			if numbers.renumber(&delay.Clock) {
				list = append(list, delay)
			}
		}
	}
	return list
}

func (s *state) addPorts(out *constraint.Constraints) {
	for _, port := range slices.Sorted(maps.Keys(s.drives)) {
		out.Drives = append(out.Drives, constraint.Drive{Port: port, Edges: s.drives[port].Edges})
	}
	for _, port := range slices.Sorted(maps.Keys(s.loads)) {
		out.Loads = append(out.Loads, constraint.Load{Port: port, Pin: s.loads[port].Pin, Wire: s.loads[port].Wire})
	}
}

func (s *state) addLogic(out *constraint.Constraints) {
	values := maps.Clone(s.logicValues)
	maps.Copy(values, s.cases)
	for _, p := range slices.SortedFunc(maps.Keys(values), comparePins) {
		out.Cases = append(out.Cases, constraint.Case{Pin: p, Value: *values[p]})
	}
	out.DisabledPins = trueKeys(s.disabledPins, comparePins)
	out.UnreachedPins = trueKeys(s.unreachedPins, comparePins)
	out.DisabledArcs = trueKeys(s.disabledArcs, func(a, b constraint.DisabledArcs) int {
		return cmp.Or(cmp.Compare(a.Instance, b.Instance), cmp.Compare(a.Master, b.Master), cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
}

func trueKeys[K comparable](table map[K]*bool, order func(a, b K) int) []K {
	return slices.DeleteFunc(slices.SortedFunc(maps.Keys(table), order), func(key K) bool { return !*table[key] })
}
