package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/internal/sat/child"
)

// Solver decides formulas. It is safe for concurrent use, and gives the same
// model for the same formula each time.
type Solver interface {
	Name() string

	// Solve returns a model of f in which the assumptions hold, or nil if there
	// is none. When ctx ends it returns ctx.Err(), and leaves nothing running.
	Solve(ctx context.Context, f *Formula, assume ...Lit) (Model, error)
}

// Names that [Find] takes, besides those of programs.
const (
	Auto    = "auto"
	Builtin = "builtin"
)

// Find returns the solver with that name. [Auto], or no name, is cadical or
// kissat if one is on the PATH, and otherwise [Builtin]. Any other name is a
// program that reads DIMACS from its standard input and answers as in the SAT
// competitions.
func Find(name string) (Solver, error) {
	switch name {
	case "", Auto:
		for _, name := range []string{"cadical", "kissat"} {
			if s, err := Find(name); err == nil {
				return s, nil
			}
		}
		return Find(Builtin)
	case Builtin:
		self, err := os.Executable()
		if err != nil {
			return nil, fmt.Errorf("the built-in solver cannot find its own program: %w", err)
		}
		return &program{name: name, path: self, args: []string{child.Argument}, builtin: true}, nil
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, fmt.Errorf("the solver %q is not installed or cannot be run; choose auto, builtin, cadical, kissat or the path of a DIMACS solver", name)
	}
	return &program{name: filepath.Base(name), path: path}, nil
}

// program is a solver in a child process.
type program struct {
	name, path string
	args       []string
	builtin    bool
}

func (p *program) Name() string { return p.name }

func (p *program) Solve(ctx context.Context, f *Formula, assume ...Lit) (Model, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, p.path, p.args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	exit := p.run(cmd, f, assume)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	variables, _ := f.Size()
	model, err := parseAnswer(stdout.Bytes(), variables)
	if model != nil && !model.satisfies(f, assume) {
		err = errors.New("its answer does not satisfy the formula")
	}
	if err == nil {
		return model, nil // solvers exit with 10 or 20, so the status says nothing more
	}
	if exit != nil {
		err = fmt.Errorf("%w (%w)", err, exit)
	}
	if said, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n"); said != "" {
		err = fmt.Errorf("%w: %.200s", err, said)
	}
	return nil, fmt.Errorf("the solver %s failed: %w", p.name, err)
}

// run feeds the formula to the command and waits for its end.
func (p *program) run(cmd *exec.Cmd, f *Formula, assume []Lit) error {
	// Linux signals the child when the thread that started it ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	isolate(cmd)
	cmd.WaitDelay = 5 * time.Second
	if p.builtin {
		// gophersat allocates in every conflict and keeps little.
		cmd.Env = append(os.Environ(), child.Marker+"=1", "GOGC=400")
	}
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	// A write fails only if the solver has ended, and Wait then tells why.
	_ = writeDIMACS(stdin, f, assume)
	if !p.builtin { // which takes the end of its input for the death of its parent
		_ = stdin.Close()
	}
	return cmd.Wait()
}
