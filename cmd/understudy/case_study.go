package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/terminal"
	"github.com/understudy-plc/understudy/learn/mining"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

func init() { register(simulating, newCaseStudy) }

// The settings of the paper's section VI, and our own longer run in closed loop.
const (
	studyRecording   = 880 * time.Second
	studyReset       = "LLS=0"
	studyTrainTraces = 17
	studyRun         = 10 * studyRecording
)

// studyFigures are those that the paper reports of a scenario.
type studyFigures struct {
	Traces    int             `json:"traces"`
	Predictor *studyPredictor `json:"predictor"` // null if none is needed
}

type studyPredictor struct {
	TrainTraces int     `json:"train_traces"`
	TestTraces  int     `json:"test_traces"`
	Epochs      int     `json:"epochs"`
	Accuracy    float64 `json:"accuracy"` // of the next activity, on the test traces
}

type studyScenario struct {
	Scenario  string       `json:"scenario"`
	Paper     studyFigures `json:"paper"`
	Ours      studyFigures `json:"ours"`
	Scans     int64        `json:"scans"`
	Differing int64        `json:"differing_scans"`
	net       *petri.Net
}

type studyResult struct {
	Seed      uint64          `json:"seed"`
	Run       tag.Seconds     `json:"run"`
	Scenarios []studyScenario `json:"scenarios"`
	SameNet   bool            `json:"same_net"` // in scenarios 2 and 3
}

func newCaseStudy() *cobra.Command {
	opts := mining.Options{Reset: studyReset, TrainTraces: studyTrainTraces}
	cmd := &cobra.Command{
		Use:   "case-study",
		Short: "Reproduce the tank study of Theis et al., beside the paper's figures",
		Long: `Case-study repeats section VI of Theis, Mokhtarian and Darabi, "Process mining
of programmable logic controllers: input/output event logs". For each of the
three scenarios it records the tank for 880 s, mines a net, and trains and tests
the predictor. It then lets the result run the tank for 8,800 s on a new seed,
beside the ladder, and exits with 1 if any output differs.`,
		Example: `  understudy case-study
  understudy case-study --epochs 5 --seed 2`,
		Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkEpochs(cmd.Flags(), opts.Epochs); err != nil {
				return err
			}
			progress := terminal.NewSpinner(cmd.ErrOrStderr(), "recording")
			result, err := runStudy(cmd.Context(), opts, progress)
			progress.Done()
			if err != nil {
				return err
			}
			if err := emit(cmd, result, result.print); err != nil {
				return err
			}
			for _, s := range result.Scenarios {
				if s.Differing > 0 {
					return finding
				}
			}
			return nil
		},
	}
	cmd.Flags().Uint64Var(&opts.Seed, "seed", 1, "the seed of the recordings and of the training")
	cmd.Flags().IntVar(&opts.Epochs, "epochs", 0, epochsUsage)
	return cmd
}

func runStudy(ctx context.Context, opts mining.Options, progress *terminal.Progress) (studyResult, error) {
	published := &studyPredictor{TrainTraces: 17, TestTraces: 5, Epochs: 5, Accuracy: 1}
	result := studyResult{Seed: opts.Seed, Run: tag.Seconds(studyRun), Scenarios: []studyScenario{
		{Scenario: "tank-1", Paper: studyFigures{48, nil}},
		{Scenario: "tank-2", Paper: studyFigures{22, published}},
		{Scenario: "tank-3", Paper: studyFigures{22, published}},
	}}
	for i := range result.Scenarios {
		s := &result.Scenarios[i]
		opts.Progress = func(message string) { progress.Say(s.Scenario + ": " + message) }
		if err := s.run(ctx, opts); err != nil {
			return result, err
		}
	}
	result.SameNet = reflect.DeepEqual(result.Scenarios[1].net, result.Scenarios[2].net)
	return result, nil
}

func (s *studyScenario) run(ctx context.Context, opts mining.Options) error {
	scenario, err := scenarios.Open(s.Scenario)
	if err != nil {
		return err
	}
	ladder, err := scenario.Reference(load.Options{})
	if err != nil {
		return err
	}
	log, _, err := scenario.Record(ctx, ladder, scenarios.Options{Setup: scenarios.Setup{Seed: opts.Seed}, Duration: studyRecording})
	if err != nil {
		return err
	}
	learned, err := mining.Learn(ctx, []*tag.Recording{log}, opts)
	if err != nil {
		return err
	}
	s.net, s.Ours = learned.Net(), figuresOf(learned.Design().Evidence)
	opts.Progress("running beside the ladder")
	comparison, err := scenario.Compare(ctx, ladder, learned, scenarios.Options{Setup: scenarios.Setup{Seed: opts.Seed + 1}, Duration: studyRun})
	s.Scans, s.Differing = comparison.Scans, comparison.Differing
	return err
}

func figuresOf(e dream.Evidence) studyFigures {
	figures := studyFigures{Traces: e.Traces}
	if t := e.Training; t != nil {
		figures.Predictor = &studyPredictor{t.TrainTraces, t.TestTraces, t.Epochs, float64(t.Next.Right) / float64(t.Next.Of)}
	}
	return figures
}

// column returns the figures as text, in the order of the table's rows.
func (f studyFigures) column() []string {
	p := f.Predictor
	if p == nil {
		return []string{fmt.Sprint(f.Traces), "no", "-", "-", "-"}
	}
	return []string{fmt.Sprint(f.Traces), "yes", fmt.Sprintf("%d, %d", p.TrainTraces, p.TestTraces), fmt.Sprint(p.Epochs), fmt.Sprintf("%.0f%%", math.Floor(100*p.Accuracy))}
}

func (r studyResult) print(w io.Writer) {
	rows := [][]string{
		{""}, {""}, {"Complete traces in 880 s"}, {"Needs a network"}, {"Traces to train, to test"},
		{"Epochs"}, {"Accuracy on the test traces"}, {"Scans that differ in 8,800 s"},
	}
	for _, s := range r.Scenarios {
		paper := slices.Concat([]string{s.Scenario, "paper"}, s.Paper.column(), []string{"-"})
		ours := slices.Concat([]string{"", "ours"}, s.Ours.column(), []string{fmt.Sprint(s.Differing)})
		for i := range rows {
			rows[i] = append(rows[i], paper[i], ours[i])
		}
	}
	fmt.Fprintf(w, "The case study of Theis, Mokhtarian and Darabi, with seed %d.\n\n", r.Seed)
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // emit reports what w could not take
	fmt.Fprintf(w, "\nScenarios 2 and 3 give %s; the paper's give the same.\n", map[bool]string{true: "the same net", false: "different nets"}[r.SameNet])
	fmt.Fprintf(w, "Each learned controller ran %d scans on a new seed, beside the ladder.\n", r.Scenarios[0].Scans)
}
