// Package job has what a caller hands to a search, and what it gets back.
//
// Package placer exports these types by alias, so each exported field and method here is a promise to users. That is why
// Skips and Threads are functions, not methods.
//
// The price loop is the method of package market. A start is one initial placement from which the search runs.
package job
