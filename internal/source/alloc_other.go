//go:build !linux

package source

func allocate(size int) []byte { return make([]byte, size) }
