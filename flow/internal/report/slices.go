package report

func mapSlice[T, U any](items []T, convert func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = convert(item)
	}
	return out
}

// evenlySpaced picks at most count indices below length, evenly, the first and the last among them.
func evenlySpaced(length, count int) []int {
	indices := make([]int, min(length, count))
	for i := range indices {
		indices[i] = i * (length - 1) / max(len(indices)-1, 1)
	}
	return indices
}

func sample[T any](items []T, count int) []T {
	return mapSlice(evenlySpaced(len(items), count), func(i int) T { return items[i] })
}
