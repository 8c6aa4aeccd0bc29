package main

import (
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/internal/view/session"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/scenarios"
)

// The range of a side of the window or of a screenshot, in pixels.
const (
	minSide = 320
	maxSide = 8192
)

// mode is what is shown.
type mode string

const (
	lessonMode mode = "the lesson"
	runMode    mode = "a scenario"
	logMode    mode = "a log"
	urlMode    mode = "a URL"
)

// modesOf lists where each flag has a meaning, unless that is everywhere.
var modesOf = map[string][]mode{
	"lesson":     {lessonMode},
	"stage":      {lessonMode},
	"controller": {lessonMode, runMode, logMode},
	"beside":     {runMode},
	"order":      {lessonMode, runMode, logMode},
	"seed":       {lessonMode, runMode},
	"fault":      {lessonMode, runMode},
	"unattended": {lessonMode, runMode},
	"speed":      {lessonMode, runMode, logMode},
	"at":         {lessonMode, runMode, logMode},
	"tags":       {urlMode},
	"scan":       {logMode},
}

// stages names each [session.Stage].
var stages = []string{"watch", "record", "learn", "compare", "swap", "open"}

type options struct {
	mode    mode
	subject string // the scenario, the log or the URL

	controller, beside string
	documentOrder      bool
	setup              scenarios.Setup
	tags               string
	scan               time.Duration

	stage      session.Stage
	speed      float64
	at         time.Duration
	screenshot string
	size       image.Point
	fullscreen bool
}

// parse reads the command line, which startup.Usage describes.
func parse(args []string) (o options, err error) {
	flags := pflag.NewFlagSet("understudy-view", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	lesson, order := flags.Bool("lesson", false, ""), flags.String("order", "position", "")
	faults, size := flags.StringArray("fault", nil, ""), flags.String("size", "1280x720", "")
	stage := flags.String("stage", stages[0], "")
	flags.StringVar(&o.controller, "controller", "", "")
	flags.StringVar(&o.beside, "beside", "", "")
	flags.Uint64Var(&o.setup.Seed, "seed", 1, "")
	flags.BoolVar(&o.setup.Unattended, "unattended", false, "")
	flags.StringVar(&o.tags, "tags", "", "")
	flags.DurationVar(&o.scan, "scan", 0, "")
	flags.Float64Var(&o.speed, "speed", 1, "")
	flags.DurationVar(&o.at, "at", 0, "")
	flags.StringVar(&o.screenshot, "screenshot", "", "")
	flags.BoolVar(&o.fullscreen, "fullscreen", false, "")
	if err := flags.Parse(args); err != nil {
		return o, fmt.Errorf("%w; see --help", err)
	}

	o.mode, o.subject = classify(flags.Arg(0), *lesson || flags.Changed("stage"))
	o.stage = session.Stage(slices.Index(stages, *stage))
	flags.Visit(func(f *pflag.Flag) {
		if modes, limited := modesOf[f.Name]; limited && !slices.Contains(modes, o.mode) {
			err = fmt.Errorf("--%s has no meaning for %s", f.Name, o.mode)
		}
	})
	_, _ = fmt.Sscanf(*size, "%dx%d", &o.size.X, &o.size.Y) // checked by writing it back
	switch o.documentOrder = *order == "document"; {
	case err != nil:
		return o, err
	case flags.NArg() > 1:
		return o, fmt.Errorf("%q is one argument too many; see --help", flags.Arg(1))
	case o.stage < 0:
		return o, fmt.Errorf("--stage is one of %s", strings.Join(stages, ", "))
	case !o.documentOrder && *order != "position":
		return o, errors.New("--order is position or document")
	case *size != fmt.Sprintf("%dx%d", o.size.X, o.size.Y) || min(o.size.X, o.size.Y) < minSide || max(o.size.X, o.size.Y) > maxSide:
		return o, fmt.Errorf("--size is like 1920x1080, with sides from %d to %d", minSide, maxSide)
	case !(o.speed >= session.MinSpeed && o.speed <= session.MaxSpeed):
		return o, fmt.Errorf("--speed is from %v to %v", session.MinSpeed, session.MaxSpeed)
	case o.at < 0 || o.scan < 0:
		return o, errors.New("a time cannot be negative")
	case flags.Changed("screenshot") && !strings.HasSuffix(strings.ToLower(o.screenshot), ".png"):
		return o, errors.New("--screenshot writes a PNG file; give a name that ends in .png")
	}
	for _, spec := range *faults {
		fault, err := plant.ParseFault(spec)
		if err != nil {
			return o, err
		}
		o.setup.Faults = append(o.setup.Faults, fault)
	}
	return o, nil
}

// classify says what an argument names. A file that is not YAML is a log.
func classify(argument string, lesson bool) (mode, string) {
	const lessonScenario = "tank-3"
	extension := strings.ToLower(filepath.Ext(argument))
	switch {
	case argument == "":
		return lessonMode, lessonScenario
	case link.IsURL(argument):
		return urlMode, argument
	case argument == "-" || extension != "" && extension != ".yaml" && extension != ".yml":
		return logMode, argument
	case lesson:
		return lessonMode, argument
	default:
		return runMode, argument
	}
}
