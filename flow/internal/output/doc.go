// Package output writes a set of files so that none changes until all are complete.
//
// Each file is first written to a temporary file, its draft. Commit then gives the drafts their names. A pipe, a device
// or an open descriptor cannot be replaced, so its draft is copied into it.
//
//	output.go      staging, committing and discarding
//	path.go        where a path leads, through links and descriptors
//	descriptor_*   the system calls on descriptors
package output
