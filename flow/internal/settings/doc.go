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
//
// A value in a file means what it spells, as in a flag: 010 is ten, and the name 1.10 keeps its zero. A key with no value
// counts as absent, and several YAML documents are read as one. A key with two different values, an empty list of
// instances or masters, and a YAML tag are errors. A file that is neither UTF-8 nor UTF-16 is read as Windows-1252. Paths
// in a file that is piped in are relative to the working folder.
package settings
