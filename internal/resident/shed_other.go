//go:build !linux

package resident

// Shed does nothing on this system.
func Shed() {}
