// Package windowtest tests the built viewer from outside, on an X server of its
// own. The tests cannot stand beside the command, because a program that holds
// Ebitengine does not start without a display.
package windowtest
