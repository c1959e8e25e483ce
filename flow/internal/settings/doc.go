// Package settings gathers what the user asks for from flags, environment variables and a file. docs/settings.md
// lists the keys.
//
// All three sources give untyped values under the same keys. Each key has one parser, which checks its value and stores
// it in Settings, so a value means the same and gets the same error wherever it is written. A section is a map of keys
// to values. Lengths are microns.
//
//	settings.go   the result
//	load.go       the three sources, in order of precedence
//	keys.go       every key, with its parser
//	relations.go  the keys of arrays, abutments, offsets, alignments and places
//	values.go     the parsers of numbers, lengths and boxes; routing.go and wire.go have those of layers and wire
//	path.go       the parser of paths
//	tree.go       how parsers combine into sections and lists, and the path of keys in an error
//	variables.go  the DUALPLACE_ variables
//	file.go       a file's format, and the line and column of an error
//	encoding.go   a file's character encoding
//	decode.go     YAML, JSON and TOML
package settings
