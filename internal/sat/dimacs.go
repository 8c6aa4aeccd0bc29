package sat

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// writeDIMACS writes f, with a unit clause for each assumption.
func writeDIMACS(w io.Writer, f *Formula, assume []Lit) error {
	b := bufio.NewWriterSize(w, 1<<16)
	variables, clauses := f.Size()
	fmt.Fprintf(b, "p cnf %d %d\n%d 0\n", variables, 1+len(assume)+clauses, True)
	for _, l := range assume {
		fmt.Fprintf(b, "%d 0\n", l)
	}
	for _, l := range f.lits {
		end := byte(' ')
		if l == 0 {
			end = '\n'
		}
		if _, err := b.Write(append(strconv.AppendInt(b.AvailableBuffer(), int64(l), 10), end)); err != nil {
			return err
		}
	}
	return b.Flush()
}

// parseAnswer reads a solver's output in the form of the SAT competitions. The
// model is nil if the formula is unsatisfiable.
func parseAnswer(output []byte, variables int) (Model, error) {
	model := make(Model, variables+1)
	status := ""
	for line := range bytes.Lines(output) {
		if rest, ok := bytes.CutPrefix(line, []byte("s ")); ok {
			status = string(bytes.TrimSpace(rest))
		}
		values, ok := bytes.CutPrefix(line, []byte("v "))
		if !ok {
			continue
		}
		for field := range bytes.FieldsSeq(values) {
			n, err := strconv.Atoi(string(field))
			if err != nil || n > variables || n < -variables {
				return nil, fmt.Errorf("%.20q in its answer is not a variable of the formula", field)
			}
			if n > 0 {
				model[n] = true
			}
		}
	}
	switch status {
	case "SATISFIABLE":
		return model, nil
	case "UNSATISFIABLE":
		return nil, nil
	}
	return nil, errors.New("it gave no answer")
}
