package source

import "syscall"

// allocate asks for huge pages under a large text, where faults on small ones cost as much as unpacking it.
func allocate(size int) []byte {
	const large = 16 << 20
	text := make([]byte, size)
	if size >= large {
		_ = syscall.Madvise(text, syscall.MADV_HUGEPAGE) // Only advice.
	}
	return text
}
