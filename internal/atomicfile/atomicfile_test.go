package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/internal/atomicfile"
)

func TestAFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "model.json")
	for _, c := range []struct {
		text    string
		failure error
		want    string
	}{
		{"old", nil, "old"},
		{strings.Repeat("half", 1<<16), errors.New("no room"), "old"},
		{"new", nil, "new"},
	} {
		err := atomicfile.Write(path, func(w io.Writer) error {
			_, _ = io.WriteString(w, c.text)
			return c.failure
		})
		got, _ := os.ReadFile(path)
		files, _ := os.ReadDir(dir)
		if !errors.Is(err, c.failure) || string(got) != c.want || len(files) != 1 {
			t.Errorf("%v leaves %.10q among %d files, want %q alone", err, got, len(files), c.want)
		}
	}
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "a.json")} {
		if err := atomicfile.Probe(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Contains(err.Error(), ".understudy-") {
			t.Errorf("%s gives %v", path, err)
		}
	}
}
