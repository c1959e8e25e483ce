// Package scene turns outcomes into the scenes that package report draws, so that report needs to know nothing of
// designs, checks or sizes.
//
//	scene.go  one placement: its macros, violations, figures and slacks
//	size.go   one core that size has tried, with the figures to plot against its area
package scene
