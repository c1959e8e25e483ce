package wildcard

import (
	"slices"
	"sort"
	"strings"
)

// Index holds the numbers of some names in the order of the names, so that those with the same prefix stand together.
type Index struct {
	name   func(int32) string
	sorted []int32
}

// NewIndex sorts name(0) to name(count-1).
func NewIndex(count int, name func(int32) string) *Index {
	sorted := make([]int32, count)
	for i := range sorted {
		sorted[i] = int32(i)
	}
	slices.SortFunc(sorted, func(a, b int32) int { return strings.Compare(name(a), name(b)) })
	return &Index{name: name, sorted: sorted}
}

// WithPrefix returns the numbers of the names that begin with prefix. The caller must not change the slice.
func (x *Index) WithPrefix(prefix string) []int32 {
	first := sort.Search(len(x.sorted), func(i int) bool { return x.name(x.sorted[i]) >= prefix })
	rest := x.sorted[first:]
	count := sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(x.name(rest[i]), prefix) })
	return rest[:count]
}
