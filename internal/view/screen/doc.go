// Package screen is the viewer's window without the window: it lays a session
// out on a canvas of any size, and turns keys and clicks into what they do.
package screen
