// Package canvas is what the viewer draws on: a few shapes and text in logical
// coordinates, x to the right and y downwards, whatever the size of the window.
//
// The window implements [Canvas] on the graphics card. [Image] implements it
// in software, for tests and for pictures made without a display.
package canvas
