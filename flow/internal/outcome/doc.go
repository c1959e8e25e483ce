// Package outcome records one placement of a design: where its macros are, what the checker found, and what the placer
// estimates. Package flow fills the record; packages message and scene turn it into text and pictures.
//
//	summary.go  the JSON of the commands. Package flow exports these types, so their fields must stay compatible
//	outcome.go  the record, and the steps that fill it
package outcome
