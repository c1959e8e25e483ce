// Package simd has the inner loops that take most of a run's time. On amd64 they are vector code: AVX2 for nets and
// patches where the processor has it, and SSE2 for the rest. Elsewhere, and under the purego build tag, they are
// plain Go.
//
// A lane is one of the four floats of a vector. A body is anything that the global placer moves.
//
//   - simd.go has the types, and kernels.go the functions, which check lengths;
//   - portable.go has each kernel in plain Go, and the tests compare the assembly with it;
//   - kernels_amd64.s has the SSE2 code, and pairs_amd64.s the AVX2 code.
package simd
