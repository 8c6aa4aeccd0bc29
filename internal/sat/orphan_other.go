//go:build unix && !linux

package sat

import "syscall"

// endWithParent has no portable form. The built-in solver watches its input.
func endWithParent(*syscall.SysProcAttr) {}
