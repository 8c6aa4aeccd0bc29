package sat

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own, so that Ctrl-C reaches
// it through the context alone.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
