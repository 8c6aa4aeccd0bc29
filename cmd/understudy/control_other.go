//go:build !unix

package main

import (
	"os"
	"syscall"
)

// Neither list may be empty, which would mean every signal.
var (
	endingSignals  = []os.Signal{os.Interrupt}
	ignoredSignals = []os.Signal{syscall.SIGPIPE}
)
