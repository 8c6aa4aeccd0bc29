package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/monitor"
	"github.com/understudy-plc/understudy/tag"
)

// logFlags are the flags of every command that takes a LOG.
type logFlags struct {
	scan          time.Duration
	reading       iolog.Options
	unit, decimal string
}

var timeUnits = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "ms": time.Millisecond, "s": time.Second,
	"min": time.Minute, "h": time.Hour, "d": 24 * time.Hour,
}

// add adds the flags. A command that has a --tags of its own adds that first,
// and shares it.
func (f *logFlags) add(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.reading
	addDuration(flags, &f.scan, "scan", "the log's scan period, if it should not be inferred")
	flags.StringSliceVar(&o.Inputs, "inputs", nil, "the log's inputs, as `names` or patterns with * and ?")
	flags.StringSliceVar(&o.Outputs, "outputs", nil, "the log's outputs, as `names` or patterns; with one side given, the other is the rest")
	addDuration(flags, &o.Debounce, "debounce", "join the changes of an input that lie less than this apart")
	flags.StringVar(&o.TimeColumn, "time-column", "", "the `name` of the log's column with the time, or two as Date+Time")
	addChoice(cmd, &f.unit, "time-unit", "the unit of times that are plain numbers", "ns", "us", "ms", "s", "min", "h", "d")
	addChoice(cmd, &o.DateOrder, "date-order", "how to read 01/02/2026", iolog.DayFirst, iolog.MonthFirst, iolog.YearFirst)
	addChoice(cmd, &f.decimal, "decimal", "the log's decimal mark, where 1,234 leaves it open", "point", "comma")
	flags.StringVar(&o.Encoding, "encoding", "", "the code `page` of a log that is not Unicode, such as windows-1250")
	if o.TagsAreForLinks = flags.Lookup("tags") != nil; !o.TagsAreForLinks {
		flags.String("tags", "", "a tag `file` that gives the log's sides, and can rename, invert and unpack")
	}
}

func (f *logFlags) options(cmd *cobra.Command) (o iolog.Options, err error) {
	o = f.reading
	o.Period, o.TimeUnit, o.Warn = f.scan, timeUnits[f.unit], warner(cmd)
	o.DecimalMark = map[string]byte{"point": '.', "comma": ','}[f.decimal]
	if path := cmd.Flag("tags").Value.String(); path != "" {
		o.Tags, err = readTags(path)
	}
	return o, err
}

// open streams one log for a controller, whose tags tell the sides if nothing
// else does.
func (f *logFlags) open(cmd *cobra.Command, path string, like tag.Table) (*iolog.Reader, error) {
	o, err := f.options(cmd)
	if err != nil {
		return nil, err
	}
	o.Like = like
	return iolog.Open(path, o)
}

// read loads several logs of one machine.
func (f *logFlags) read(cmd *cobra.Command, paths []string) ([]*tag.Recording, error) {
	o, err := f.options(cmd)
	if err != nil {
		return nil, err
	}
	return iolog.ReadFiles(paths, o)
}

// signals returns a log for the monitor, to which sides do not matter.
func (f *logFlags) signals(cmd *cobra.Command, r io.Reader, name string) (*monitor.Log, error) {
	o, err := f.options(cmd)
	o.AnySide = true
	return monitor.NewLog(r, name, o), err
}

// adviseSides ends a failure for want of sides with the command to run.
func adviseSides(err error) error {
	unknown, ok := errors.AsType[*iolog.SidesError](err)
	if !ok || len(unknown.Signals) == 0 {
		return err
	}
	last := unknown.Signals[max(len(unknown.Signals)-2, 0):]
	words := slices.Concat(os.Args[1:], []string{"--outputs", strings.Join(last, ",")})
	for i, word := range words {
		if strings.ContainsAny(word, " \"'*?()[]{}<>&|;$!#`") {
			words[i] = strconv.Quote(word)
		}
	}
	return fmt.Errorf("%w. With the true outputs in place of these, run:\n  understudy %s", err, strings.Join(words, " "))
}
