package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/learn/synth"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

func init() { registerLearner(setUpSynth, "fsm", "modular") }

type synthLearner struct {
	flags     *pflag.FlagSet
	opts      synth.Options
	split     synth.Split
	pins      []string
	candidate int
	mended    string
}

func setUpSynth(flags *pflag.FlagSet) learner {
	l := &synthLearner{flags: flags}
	addSolverFlag(flags, &l.opts.Solver)
	flags.IntVar(&l.opts.MaxStates, "max-states", 0, fmt.Sprintf("give up beyond this `number` of states in a module (default: %d, the most)", synth.MaxStates))
	flags.IntVar(&l.opts.MaxErrors, "max-errors", 0, "take up to this `number` of rows for errors; 0 trusts every row (default: as the logs suggest)")
	addDuration(flags, &l.opts.Skew, "skew", "how long before or after its cause the recorder may log an output (default: 3 scans, within 50ms to 200ms)")
	flags.StringVar(&l.mended, "mended", "", "write the mended log to this `path`, which is a folder if there are several")
	flags.IntVar(&l.opts.Candidates, "candidates", 1, "with fsm, list up to this `number` of machines, in order of their errors")
	flags.IntVar(&l.candidate, "candidate", 1, "with fsm, write the candidate with this `number`")
	flags.IntVar(&l.split.Modules, "modules", 0, "with modular, the `number` of modules (default: 2, or those pinned and one for the rest)")
	flags.StringArrayVar(&l.pins, "module", nil, "with modular, pin a module as `[NAME=]OUTPUT,...[:INPUT,...]`; may be repeated")
	return l.learn
}

func (l *synthLearner) checkCall(m method) error {
	for _, only := range []struct {
		flag   string
		method method
	}{{"candidates", "fsm"}, {"candidate", "fsm"}, {"modules", "modular"}, {"module", "modular"}} {
		if l.flags.Changed(only.flag) && m != only.method {
			return fmt.Errorf("--%s goes with --method %s, not %s", only.flag, only.method, m)
		}
	}
	for _, name := range []string{"max-states", "candidates", "candidate", "modules"} {
		if n, _ := l.flags.GetInt(name); l.flags.Changed(name) && n < 1 {
			return fmt.Errorf("--%s must be 1 or more, not %d", name, n)
		}
	}
	return nil
}

func (l *synthLearner) learn(ctx context.Context, job learnJob) (model.Learned, learnReport, error) {
	if err := l.checkCall(job.method); err != nil {
		return nil, nil, err
	}
	mendedPaths, err := l.mendedPaths(job)
	if err != nil {
		return nil, nil, err
	}
	result, err := l.search(ctx, job)
	if err != nil {
		return nil, nil, err
	}
	if len(result.LeftOut) > 0 {
		job.warn("a state machine has Boolean tags only, so it leaves out " + suggest.List(result.LeftOut))
	}
	if idle := idleOutputs(job.logs); len(idle) > 0 {
		job.warn("the logs show no change of " + suggest.List(idle) + ", so the machine cannot know when one is due")
	}
	if l.candidate > len(result.Candidates) {
		return nil, nil, fmt.Errorf("there is no candidate %d: the search found %d", l.candidate, len(result.Candidates))
	}
	chosen := result.Candidates[l.candidate-1]
	if len(mendedPaths) > 0 {
		for i, log := range chosen.Mended() {
			if err := atomicfile.Write(mendedPaths[i], func(w io.Writer) error { return iolog.Write(w, log) }); err != nil {
				return nil, nil, err
			}
		}
	}
	return chosen.Machine, newSynthReport(result, l.candidate, mendedPaths), nil
}

func (l *synthLearner) search(ctx context.Context, job learnJob) (*synth.Result, error) {
	opts, split := l.opts, l.split
	opts.Exact = l.flags.Changed("max-errors") && opts.MaxErrors == 0
	opts.Candidates = max(opts.Candidates, l.candidate)
	opts.Progress = job.progress.Say
	if job.method == "fsm" {
		return synth.Learn(ctx, job.logs, opts)
	}
	for _, text := range l.pins {
		split.Pinned = append(split.Pinned, parsePin(text))
	}
	return synth.LearnModules(ctx, job.logs, split, opts)
}

// parsePin reads [NAME=]OUTPUT,...[:INPUT,...].
func parsePin(text string) synth.Pin {
	list := func(text string) (names []string) {
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name != "" {
				names = append(names, name)
			}
		}
		return names
	}
	name, tags, named := strings.Cut(text, "=")
	if !named {
		name, tags = "", text
	}
	outputs, inputs, _ := strings.Cut(tags, ":")
	return synth.Pin{Name: strings.TrimSpace(name), Outputs: list(outputs), Inputs: list(inputs)}
}

// mendedPaths returns where each mended log goes, having checked that it can.
func (l *synthLearner) mendedPaths(job learnJob) (paths []string, err error) {
	if l.mended == "" {
		return nil, nil
	}
	check := func(path string) error {
		if samePath(path, job.output) {
			return fmt.Errorf("--mended and -o would both write %s; give each a path of its own", path)
		}
		return checkNotInput(path, job.inputs...)
	}
	if err := check(l.mended); err != nil {
		return nil, err
	}
	info, err := os.Stat(l.mended)
	isFolder := err == nil && info.IsDir() || os.IsPathSeparator(l.mended[len(l.mended)-1])
	if len(job.logs) == 1 && !isFolder {
		return []string{l.mended}, atomicfile.Probe(l.mended)
	}
	for _, log := range job.logs {
		stem := strings.TrimSuffix(filepath.Base(log.Name), filepath.Ext(log.Name))
		path := filepath.Join(l.mended, stem+".csv")
		for n := 2; slices.Contains(paths, path); n++ {
			path = filepath.Join(l.mended, fmt.Sprintf("%s-%d.csv", stem, n))
		}
		if err := check(path); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	if err := os.MkdirAll(l.mended, 0o777); err != nil {
		return nil, fmt.Errorf("--mended needs a folder for several logs: %w", err)
	}
	return paths, atomicfile.Probe(paths[0])
}

// idleOutputs names the Boolean outputs that have one value in all the logs.
func idleOutputs(logs []*tag.Recording) (names []string) {
	for i, t := range logs[0].Tags.Outputs {
		differs := func(row tag.Row) bool { return row.Out[i] != logs[0].Rows[0].Out[i] }
		if t.IsBool() && !slices.ContainsFunc(logs, func(log *tag.Recording) bool { return slices.ContainsFunc(log.Rows, differs) }) {
			names = append(names, t.Name)
		}
	}
	return names
}
