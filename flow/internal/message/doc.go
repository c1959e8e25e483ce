// Package message composes the closing summaries and the warnings of the commands. Each function turns an outcome into
// lines of text, and prints nothing. place, check, eval and size are the commands. Overflow is the demand for routing
// tracks beyond the supply, and a bottleneck is a place that has overflow.
//
//	summary.go   what place, check and eval print when they end
//	size.go      the same for size, with its table of cores
//	timing.go    the lines and columns about timing
//	warnings.go  crowded cells, a style that was not met, LibreLane's limits
//	overflow.go  where wires find no tracks, and what to do about it
package message
