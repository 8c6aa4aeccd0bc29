package iolog

import (
	"time"

	"github.com/understudy-plc/understudy/runtime/iolog/internal/foreign"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Options adjust how a log is read. The zero value is the default, and is
// enough for a log in Understudy's own format.
type Options struct {
	// Period is the scan period of a recording. If it is 0, it is inferred.
	Period time.Duration

	// Inputs and Outputs name signals, or match them with * and ?. If only one
	// is given, the other signals are the rest.
	Inputs, Outputs []string

	// Tags gives the sides in their place, and can rename, invert and unpack.
	Tags *tagfile.File

	// TagsAreForLinks says that a log in our own format was recorded through
	// Tags, which must not be applied to it a second time.
	TagsAreForLinks bool

	// Like gives a side to each signal that has none but is named in it.
	Like tag.Table

	// AnySide takes the signals that still have no side for inputs.
	AnySide bool

	// Debounce joins the changes of a Boolean input that lie less than this
	// apart into one, at the time of the first.
	Debounce time.Duration

	// TimeColumn names the column with the time, or two as "Date+Time".
	TimeColumn string

	// TimeUnit is the unit of times that are plain numbers.
	TimeUnit time.Duration

	// DateOrder says how to read 01/02/2026.
	DateOrder DateOrder

	// DecimalMark, '.' or ',', says how to read 1,234.
	DecimalMark byte

	// Encoding names the code page of a file that is not Unicode.
	Encoding string

	// Warn, if set, is told of what is left out, assumed or doubtful.
	Warn func(message string)
}

// DateOrder is the order of the numbers in a date that does not start with a year
// of four digits.
type DateOrder = foreign.DateOrder

// The orders. With the zero value, a log that leaves it open is an error.
const (
	DayFirst   = foreign.DayFirst
	MonthFirst = foreign.MonthFirst
	YearFirst  = foreign.YearFirst // as in 26-03-02
)

// SidesError says that nothing tells a log's inputs from its outputs. Its
// field Signals lists them.
type SidesError = foreign.SidesError

// reshape reports whether the options change a log in our own format.
func (o Options) reshape() bool {
	return len(o.Inputs)+len(o.Outputs) > 0 || o.Tags != nil && !o.TagsAreForLinks || o.Debounce > 0 || o.TimeColumn != "" || o.TimeUnit > 0
}

func (o Options) foreign() foreign.Options {
	return foreign.Options{
		Inputs: o.Inputs, Outputs: o.Outputs, Tags: o.Tags, Like: o.Like, AnySide: o.AnySide, Debounce: o.Debounce,
		TimeColumn: o.TimeColumn, TimeUnit: o.TimeUnit, DateOrder: o.DateOrder, DecimalMark: o.DecimalMark,
		Encoding: o.Encoding, Warn: o.Warn,
	}
}
