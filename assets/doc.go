// Package assets holds the files that are built into the programs, such as the
// reference controllers of the built-in scenarios.
//
// The embedding pattern takes every file here whose name does not end in "o",
// which leaves out the Go source.
package assets
