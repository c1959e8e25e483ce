// Package source loads the text of an input file.
package source

// File is the text of a file.
type File struct{ Text string }
