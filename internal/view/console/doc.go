// Package console shows a simulated plant at work in text, for machines with no
// display: as a live page on a terminal, or as a line for each change.
//
// Either only watches, so the run has the same result with it as without.
package console
