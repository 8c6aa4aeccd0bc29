//go:build !unix && !windows

package sat

import "os/exec"

func isolate(*exec.Cmd) {}
