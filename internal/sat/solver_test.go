package sat

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/testenv"
)

// pigeons puts each pigeon in a hole of its own. It returns, for each hole,
// whether it is taken.
func pigeons(n, holes int) (*Formula, []Lit) {
	f := new(Formula)
	byHole := make([][]Lit, holes)
	for range n {
		for h, l := range f.OneOf(holes) {
			byHole[h] = append(byHole[h], l)
		}
	}
	var taken []Lit
	for _, lits := range byHole {
		f.AtMostOne(lits...)
		taken = append(taken, f.Or(lits...))
	}
	return f, taken
}

func find(t testing.TB, name string) Solver {
	t.Helper()
	s, err := Find(name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSolvers(t *testing.T) {
	for _, name := range []string{Builtin, "cadical"} {
		t.Run(name, func(t *testing.T) {
			if name != Builtin {
				testenv.Tool(t, name)
			}
			s := find(t, name)
			f, taken := pigeons(4, 6)
			if m, err := s.Solve(t.Context(), f, -taken[0], -taken[5]); err != nil || m == nil || m.Which(taken) != 1 {
				t.Errorf("four pigeons in four holes: %v, %v", m, err)
			}
			if m, err := s.Solve(t.Context(), f, Negate(taken[:3])...); err != nil || m != nil {
				t.Errorf("four pigeons in three holes: %v, %v", m, err)
			}
			if m, err := Minimize(t.Context(), s, f, taken[:5]); err != nil || m.Count(taken[:5]) != 3 {
				t.Errorf("fewest of five holes: %v, %v", m, err)
			}
			var trivial Formula
			if m, err := s.Solve(t.Context(), &trivial); err != nil || !m.Value(True) {
				t.Errorf("the empty formula: %v, %v", m, err)
			}
			trivial.Add(False)
			if m, err := s.Solve(t.Context(), &trivial); err != nil || m != nil {
				t.Errorf("the empty clause: %v, %v", m, err)
			}

			ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
			defer cancel()
			hopeless, _ := pigeons(31, 30)
			if _, err := s.Solve(ctx, hopeless); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("a search that is stopped: %v", err)
			}
		})
	}
}

// fake puts a shell script on the PATH, and nothing else.
func fake(t *testing.T, name, script string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the fake solver is a shell script")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
}

func TestFind(t *testing.T) {
	fake(t, "kissat", "")
	if got := find(t, Auto).Name(); got != "kissat" {
		t.Errorf("with kissat on the PATH, auto is %s", got)
	}
	t.Setenv("PATH", "")
	if got := find(t, "").Name(); got != Builtin {
		t.Errorf("with an empty PATH, auto is %s", got)
	}
	if _, err := Find("cadical"); err == nil {
		t.Error("a missing solver was found")
	}
}

func TestBrokenSolverIsNotBelieved(t *testing.T) {
	for script, want := range map[string]string{
		"echo 's SATISFIABLE'; echo 'v 1 0'":     "does not satisfy",
		"echo 's SATISFIABLE'; echo 'v 99999 0'": "not a variable",
		"echo 'out of memory' >&2; exit 1":       "no answer (exit status 1): out of memory",
	} {
		fake(t, "broken", script)
		f, _ := pigeons(2, 2)
		if _, err := find(t, "broken").Solve(t.Context(), f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", script, err, want)
		}
	}
}

func FuzzParseAnswer(f *testing.F) {
	f.Add([]byte("c hello\ns SATISFIABLE\nv 1 -2\nv 3 0\n"))
	f.Fuzz(func(t *testing.T, output []byte) {
		if m, err := parseAnswer(output, 3); m != nil && (err != nil || len(m) != 4) {
			t.Fatalf("model %v with error %v", m, err)
		}
	})
}

// BenchmarkCall is the cost of starting the built-in solver.
func BenchmarkCall(b *testing.B) {
	s := find(b, Builtin)
	f, _ := pigeons(2, 2)
	for b.Loop() {
		if _, err := s.Solve(b.Context(), f); err != nil {
			b.Fatal(err)
		}
	}
}
