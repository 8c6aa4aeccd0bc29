//go:build unix

package sat

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/sat/child"
)

// The solver is a wrapper whose own child holds a pipe open for as long as it
// lives.
func TestCancellingLeavesNoProcess(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "alive")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	fake(t, "wrapper", "PATH=/bin:/usr/bin; sleep 300 > '"+pipe+"' & wait")
	s := find(t, "wrapper")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := make(chan error)
	go func() {
		_, err := s.Solve(ctx, new(Formula))
		stopped <- err
	}()
	alive, err := os.Open(pipe)
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	_ = alive.SetReadDeadline(time.Now().Add(time.Minute)) // where pipes have deadlines
	_, err = io.ReadAll(alive)
	if err := errors.Join(err, alive.Close()); err != nil {
		t.Errorf("the wrapper's child lives on: %v", err)
	}
	if err := <-stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestBuiltinSolverEndsWhenNobodyWaits(t *testing.T) {
	var formula strings.Builder
	hopeless, _ := pigeons(31, 30)
	if err := writeDIMACS(&formula, hopeless, nil); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, find(t, Builtin).(*program).path, child.Argument)
	cmd.Env, cmd.Stdin = append(os.Environ(), child.Marker+"=1"), strings.NewReader(formula.String())
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("at the end of its input: %v", err)
	}
}
