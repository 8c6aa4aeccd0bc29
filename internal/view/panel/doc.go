// Package panel draws what stands beside a plant's scene: the lamps with their
// timing chart, and a controller at work. It only reads the session.
//
// Lengths are in the units of a window that is 1280 by 720.
package panel
