package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/atomicfile"
)

func wantsJSON(cmd *cobra.Command) bool {
	on, _ := cmd.Flags().GetBool("json")
	return on
}

// emit prints a command's result: as JSON if that was asked for, and otherwise
// with text.
func emit[Result any](cmd *cobra.Command, result Result, text func(w io.Writer)) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	if wantsJSON(cmd) {
		enc := json.NewEncoder(out)
		enc.SetEscapeHTML(false)
		enc.SetIndent("", "  ")
		if err := enc.Encode(result); err != nil {
			return err
		}
	} else {
		text(out)
	}
	return out.Flush()
}

// warner returns a function that prints warnings on standard error.
func warner(cmd *cobra.Command) func(message string) {
	return func(message string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", message) }
}

// checkOutput refuses, before any work is done, a path that cannot be written
// or that is one of the command's own inputs.
func checkOutput(path string, inputs ...string) error {
	if err := checkNotInput(path, inputs...); err != nil {
		return err
	}
	return atomicfile.Probe(path)
}

func checkNotInput(path string, inputs ...string) error {
	if out, err := os.Stat(path); err == nil && out.Mode().IsRegular() {
		for _, input := range withNets(inputs...) {
			if samePath(input, path) {
				return fmt.Errorf("%s is an input of this command; write to another file", path)
			}
		}
	}
	return nil
}
