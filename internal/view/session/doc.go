// Package session is what the viewer shows, apart from how it looks: a
// simulated plant under its controller, the lesson, a log being played, or a
// live system being followed.
//
// A session moves in whole scans, and the wall clock decides only how many of
// them a frame gets. So a run is the same at any speed and any frame rate.
package session
