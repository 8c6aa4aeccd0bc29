//go:build unix

package main

import (
	"syscall"
	"testing"

	"github.com/understudy-plc/understudy/runtime/modbus"
)

func TestNoSignalLeavesTheOutputsOn(t *testing.T) {
	t.Parallel()
	plant := startServe(t, modbus.Scheme, quickTank)
	for _, s := range []syscall.Signal{syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGTSTP, syscall.SIGABRT} {
		p := startCommand(t, filling(t, plant.url)...)
		awaitOutputs(t, plant, 1, 0)
		if status := p.signal(s); status != 0 {
			t.Errorf("%v: exit status %d", s, status)
		}
		awaitOutputs(t, plant, 0, 1)
	}
}
