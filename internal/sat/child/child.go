package child

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/crillab/gophersat/solver"
)

// Both must be given, so that no program becomes a solver by accident.
const (
	Argument = "understudy-sat-solver" // the only argument
	Marker   = "UNDERSTUDY_SAT_SOLVER" // an environment variable
)

// The exit statuses of the SAT competitions.
const (
	failed        = 1
	satisfiable   = 10
	unsatisfiable = 20
)

func init() {
	if len(os.Args) == 2 && os.Args[1] == Argument && os.Getenv(Marker) != "" {
		exit(serve())
	}
}

func exit(status int) {
	os.Exit(status) //nolint:forbidigo // this is the solver's main function
}

// serve solves the formula on standard input. The parent holds that open, so
// its end means that nobody waits for the answer.
func serve() int {
	in := bufio.NewReaderSize(os.Stdin, 1<<16)
	variables, clauses, err := read(in)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return failed
	}
	go func() {
		_, _ = io.Copy(io.Discard, in)
		exit(failed)
	}()
	values := solve(variables, clauses)
	if values == nil {
		fmt.Fprintln(os.Stdout, "s UNSATISFIABLE")
		return unsatisfiable
	}
	answer := []byte("s SATISFIABLE\nv ")
	for v, value := range values {
		if value > 0 {
			answer = append(strconv.AppendInt(answer, int64(v), 10), ' ')
		}
	}
	fmt.Fprintf(os.Stdout, "%s0\n", answer)
	return satisfiable
}

// read takes DIMACS as package sat writes it: no comments, and one blank after
// each number.
func read(in *bufio.Reader) (variables int, clauses [][]int, err error) {
	var count int
	if _, err := fmt.Fscanf(in, "p cnf %d %d\n", &variables, &count); err != nil {
		return 0, nil, fmt.Errorf("no DIMACS header: %w", err)
	}
	var lits []int
	for n, sign := 0, 1; len(clauses) < count; {
		c, err := in.ReadByte()
		switch {
		case err != nil:
			return 0, nil, err
		case n > variables:
			return 0, nil, errors.New("a literal is out of range")
		case c == '-':
			sign = -1
		case '0' <= c && c <= '9':
			n = 10*n + int(c-'0')
		case n != 0:
			lits = append(lits, sign*n)
			n, sign = 0, 1
		default:
			clauses = append(clauses, lits[:len(lits):len(lits)])
			if lits = lits[len(lits):]; cap(lits) < 64 {
				lits = make([]int, 0, 1<<14)
			}
		}
	}
	return variables, clauses, nil
}

// solve returns a satisfying assignment, or nil.
//
// gophersat's own unit propagation is quadratic, and each of its conflicts
// costs time in the number of variables. So it gets only the clauses that
// propagation leaves open, with their variables renumbered.
func solve(variables int, clauses [][]int) assignment {
	values := propagate(variables, clauses)
	if values == nil {
		return nil
	}
	renamed := make([]int, variables+1)
	var original []int
	open := clauses[:0]
	for _, clause := range clauses {
		if values.satisfies(clause) {
			continue
		}
		rest := clause[:0]
		for _, l := range clause {
			if values.of(l) != 0 {
				continue
			}
			v := max(l, -l)
			if renamed[v] == 0 {
				original = append(original, v)
				renamed[v] = len(original)
			}
			rest = append(rest, renamed[v]*(l/v))
		}
		open = append(open, rest)
	}
	if len(open) == 0 {
		return values
	}
	s := solver.New(solver.ParseSlice(open))
	if s.Solve() != solver.Sat {
		return nil
	}
	for i, holds := range s.Model() {
		if holds {
			values.set(original[i])
		}
	}
	return values
}
