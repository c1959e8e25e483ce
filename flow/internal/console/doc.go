// Package console shows progress, warnings and violations: with a bar on a terminal, or as plain lines in a log.
//
// A log gets one line for each new stage, and another whenever it has been silent for a while.
package console
