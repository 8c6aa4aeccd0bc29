package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/learn/rules"
)

func init() { registerLearner(setUpAuto, "auto") }

func setUpAuto(flags *pflag.FlagSet) learner {
	midCycle := flags.Bool("mid-cycle", false, "the logs do not start at power-up, though they start at time 0")
	return func(ctx context.Context, job learnJob) (model.Learned, learnReport, error) {
		for _, t := range job.logs[0].Tags.Outputs {
			if !t.IsBool() {
				job.warn(fmt.Sprintf("%v is an integer output, which is left out: the model does not write it", t))
			}
		}
		result, err := rules.Learn(ctx, job.logs, rules.Options{MidCycle: *midCycle, Progress: job.progress.Say})
		if err != nil {
			return nil, nil, err
		}
		p := result.Program
		return p, autoReport{
			Modules: len(p.Modules), Size: p.Size(), Stopped: result.Stopped,
			Verdicts: p.Verdicts, Notes: append([]string{}, p.Notes...), program: p,
		}, nil
	}
}

type autoReport struct {
	Modules  int                 `json:"modules"`
	Size     int                 `json:"size"`
	Stopped  bool                `json:"stopped"`
	Verdicts []recovered.Verdict `json:"verdicts"`
	Notes    []string            `json:"notes"`
	program  *recovered.Program
}

func (r autoReport) Print(w io.Writer) {
	_ = r.program.Describe(w) // emit reports a failed write
	fmt.Fprintln(w)
}
