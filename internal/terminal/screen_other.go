//go:build !windows

package terminal

import "os"

// allowEscapes has nothing to do: these terminals always obey escape sequences.
func allowEscapes(*os.File) (restore func() error, err error) {
	return func() error { return nil }, nil
}
