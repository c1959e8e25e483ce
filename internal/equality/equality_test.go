package equality

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRulesThatOnePlacementObeysAreAcceptedAndRecovered(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		at := random.Perm(12)
		s := New(len(at))
		for k := range 14 {
			i, j := random.IntN(len(at)), random.IntN(len(at))
			conflict := s.Equate(fmt.Sprint(k), i, j, int64(at[i]-at[j]))
			if conflict = append(conflict, s.Bound("range", i, int64(at[i]-k), int64(at[i]+3))...); conflict != nil {
				t.Fatalf("refused %v", conflict)
			}
		}
		for i := range at {
			root, offset := s.Find(i)
			if low, high := s.Range(i); int64(at[i]-at[root]) != offset || low > int64(at[i]) || high < int64(at[i]) {
				t.Fatalf("%d is at %d, but has offset %d from %d and range %d to %d", i, at[i], offset, at[root], low, high)
			}
		}
	}
}

func TestAContradictionNamesOnlyTheRulesThatMakeIt(t *testing.T) {
	chain := func() *System {
		s := New(5)
		s.Equate("a", 1, 0, 10)
		s.Equate("bystander", 4, 1, 1)
		s.Equate("b", 2, 1, 10)
		s.Bound("start", 0, 0, 5)
		return s
	}
	if got := chain().Equate("c", 2, 0, 21); !slices.Equal(got, []string{"a", "b", "c"}) {
		t.Errorf("a cycle gives %v", got)
	}
	s := chain()
	s.Bound("end", 3, 50, 60)
	if got := s.Equate("c", 3, 2, 10); !slices.Equal(got, []string{"a", "b", "c", "end", "start"}) {
		t.Errorf("two ranges give %v", got)
	}
}
