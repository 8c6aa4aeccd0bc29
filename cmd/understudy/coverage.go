package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/coverage"
)

// saveModel writes a model with the situations that its logs never showed, and
// returns them. It finishes even after an interrupt, to keep the best so far.
func saveModel(ctx context.Context, path string, learned model.Learned, logs []*tag.Recording) ([]model.Situation, error) {
	learned = withoutIntegerOutputs(learned)
	var unseen []model.Situation
	// The net with a neural predictor has no program, and so no situations.
	if p, noProgram := learned.Lower(); noProgram == nil {
		var err error
		if unseen, err = coverage.Unseen(context.WithoutCancel(ctx), p, logs); err != nil {
			return nil, err
		}
	}
	return unseen, atomicfile.Write(path, func(w io.Writer) error { return model.Write(w, learned, unseen) })
}

// withoutIntegerOutputs drops the outputs for which a recovered program has no
// rule, so that neither control nor an export ever writes 0 to a set point.
func withoutIntegerOutputs(learned model.Learned) model.Learned {
	p, ok := learned.(*recovered.Program)
	if !ok {
		return learned
	}
	kept := *p
	kept.Table.Outputs = slices.DeleteFunc(slices.Clone(p.Table.Outputs), func(t tag.Tag) bool { return !t.IsBool() })
	return &kept
}

// printUnseen lists the most general of the situations, if there are any.
func printUnseen(w io.Writer, unseen []model.Situation) {
	if len(unseen) == 0 {
		return
	}
	const shown = 15
	fmt.Fprintln(w, "\nNever seen in the logs, so what the model does there is a guess.")
	fmt.Fprintln(w, "Where the machine allows it and it is safe, record a run in which you:")
	for _, s := range unseen[:min(len(unseen), shown)] {
		fmt.Fprintf(w, "  %s\n", s.Instruction)
	}
	if more := len(unseen) - shown; more > 0 {
		fmt.Fprintf(w, "  and %d more, which --json lists\n", more)
	}
}
