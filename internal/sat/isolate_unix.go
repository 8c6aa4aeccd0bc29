//go:build unix

package sat

import (
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group of its own. Ctrl-C then reaches it
// through the context alone, and a wrapper script ends with its children.
func isolate(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	endWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
