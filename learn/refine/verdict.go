package refine

import (
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/tag"
)

// scores compares each output of the model with the runs that have no jitter and
// are not in doubt.
func (h *hypothesis) scores(runs []*run) []recovered.Score {
	n := len(h.Tags().Outputs)
	scores, wrong, total := make([]recovered.Score, n), make([]time.Duration, n), time.Duration(0)
	for _, r := range runs {
		if r.doubted() || r.jitter > 0 {
			continue
		}
		logged, made := make([]tag.Value, n), make([]tag.Value, n)
		h.follow(r.log, nil, func(row tag.Row, from, until time.Duration, out []tag.Value) {
			total += until - from
			for i := range scores {
				changes, makes := row.Out[i] != logged[i], out[i] != made[i]
				scores[i].Changes += int(tag.Bool(changes))
				scores[i].Made += int(tag.Bool(makes))
				scores[i].Matched += int(tag.Bool(changes && makes && out[i] == row.Out[i]))
				wrong[i] += (until - from) * time.Duration(tag.Bool(out[i] != row.Out[i]))
			}
			copy(logged, row.Out)
			copy(made, out)
		})
	}
	for i := range scores {
		scores[i].Agreement = 1 - float64(wrong[i])/float64(max(total, 1))
	}
	return scores
}

// graded returns the best model with verdicts that take in the experiments since
// it was learned, which are the best test that it has had.
func (s *session) graded() model.Learned {
	p, isProgram := s.best.Learned.(*recovered.Program)
	if !isProgram || s.traits.Settle > 0 || !s.tried() {
		return s.best.Learned
	}
	later := s.where(func(r *run) bool { return r.number > s.best.knew })
	whole, heldOut := s.best.scores(s.runs), s.best.scores(later)
	graded := *p
	graded.Verdicts = nil
	for i, output := range p.Table.Outputs {
		v := recovered.Verdict{Output: output.Name, Grade: recovered.Unexplained, LeftOut: !output.IsBool()}
		if !v.LeftOut {
			v.Whole, v.HeldOut = whole[i], heldOut[i]
			const mostly = 0.8
			switch {
			case v.Whole.Agreement == 1 && v.HeldOut.Changes > 0:
				v.Grade = recovered.Exact
			case v.Whole.Agreement == 1:
				v.Grade = recovered.Unconfirmed
			case v.Whole.F1() >= mostly:
				v.Grade = recovered.Approximate
			}
		}
		if at := slices.IndexFunc(p.Verdicts, func(old recovered.Verdict) bool { return old.Output == v.Output }); at >= 0 && s.Ending != Agrees {
			v.Doubts = p.Verdicts[at].Doubts
		}
		graded.Verdicts = append(graded.Verdicts, v)
	}
	return &graded
}
