//go:build gui

package startup

// #cgo LDFLAGS: -lX11
// #include <X11/Xlib.h>
import "C"

import "os"

func init() {
	for _, argument := range os.Args[1:] {
		if argument == "--help" || argument == "-h" {
			leave(os.Stdout, Usage, 0)
		}
	}
	// The connection stays open: a server may reset when its last client leaves.
	if C.XInitThreads(); C.XOpenDisplay(nil) == nil {
		leave(os.Stderr, "understudy-view: there is no display; use \"understudy run --watch\" in a terminal, or xvfb-run for a screenshot\n", 2)
	}
}

func leave(to *os.File, message string, status int) {
	_, _ = to.WriteString(message)
	os.Exit(status)
}
