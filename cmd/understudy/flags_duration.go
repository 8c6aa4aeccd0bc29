package main

import (
	"errors"
	"time"

	"github.com/spf13/pflag"
)

// span is a flag that takes a length of time above zero.
type span struct{ value *time.Duration }

// addDuration adds a flag whose default is what value holds; 0 is "not given".
func addDuration(flags *pflag.FlagSet, value *time.Duration, name, usage string) {
	flags.Var(span{value}, name, usage)
}

func (s span) Type() string { return "duration" }

func (s span) String() string {
	if *s.value == 0 {
		return ""
	}
	return s.value.String()
}

func (s span) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return errors.New("give a time above zero with its unit, such as 20ms, 880s or 2h")
	}
	*s.value = d
	return nil
}
