// Package testenv finds the public data and outside tools that some tests need.
//
// A test that lacks one skips with the reason. With UNDERSTUDY_NO_SKIP set, as
// under .ci/run, it fails instead.
package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// DataVariable names the folder of public data; see docs/testing.md.
const DataVariable = "UNDERSTUDY_DATA"

// Shared returns the absolute path of a file or folder of the public data,
// such as "public/xes/helpdesk.csv".
func Shared(t testing.TB, path string) string {
	t.Helper()
	root := os.Getenv(DataVariable)
	if root == "" {
		Missing(t, "needs %s; set %s to the folder of public data (docs/testing.md)", path, DataVariable)
	}
	full, err := filepath.Abs(filepath.Join(root, filepath.FromSlash(path)))
	if err == nil {
		_, err = os.Stat(full)
	}
	if err != nil {
		Missing(t, "needs public data: %v", err)
	}
	return full
}

// Tool returns the path of a program on the PATH.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "needs %s on the PATH", name)
	}
	return path
}

// Missing ends a test for want of something outside the project.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	reason := fmt.Sprintf(format, args...)
	if os.Getenv("UNDERSTUDY_NO_SKIP") != "" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}
