package netlist

import "testing"

func TestEvictedCellsTakeTheNearestWayOffWhatIsClosed(t *testing.T) {
	floor := &Floor{
		Size: Vec{64, 64}, Macros: []Macro{{Half: Vec{10, 10}}},
		Obstacles: []Obstacle{{Box: Box{30, 10, 50, 30}, Taken: 1}, {Box: Box{0, 40, 64, 64}, Taken: 0.7}},
	}
	for name, c := range map[string]struct{ from, to Vec }{
		"near the macro's free side":     {Vec{13, 21}, Vec{9, 21}},
		"near its side with a neighbour": {Vec{29, 15}, Vec{29, 9}},
		"on the obstacle":                {Vec{47, 21}, Vec{51, 21}},
		"in the open":                    {Vec{5, 5}, Vec{5, 5}},
		"on a partial blockage":          {Vec{31, 51}, Vec{31, 51}},
	} {
		l := &Layout{Macros: []Pose{{Vec: Vec{20, 20}}}, Clusters: []Vec{c.from}}
		if floor.Evict(l); l.Clusters[0] != c.to {
			t.Errorf("a cell %s goes to %v, want %v", name, l.Clusters[0], c.to)
		}
	}
}

func TestCellsStayWhereThereIsNoRoomAtAll(t *testing.T) {
	floor := &Floor{Size: Vec{64, 64}, Obstacles: []Obstacle{{Box: Box{0, 0, 64, 64}, Taken: 1}}}
	l := &Layout{Clusters: []Vec{{7, 9}}}
	if floor.Evict(l); l.Clusters[0] != (Vec{7, 9}) {
		t.Errorf("the cell went to %v", l.Clusters[0])
	}
}
