//go:build unix

package main

import (
	"os"
	"syscall"
)

// No signal that can be caught may end or suspend control with the outputs on.
// Besides those that end every command, it takes Ctrl-\, Ctrl-Z and a service
// manager's abort for an end, and bears with a closed pipe or a background job.
var (
	endingSignals  = []os.Signal{syscall.SIGQUIT, syscall.SIGTSTP, syscall.SIGABRT}
	ignoredSignals = []os.Signal{syscall.SIGPIPE, syscall.SIGTTOU, syscall.SIGTTIN}
)
