package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// choice is a flag that takes one of a few words.
type choice[Word ~string] struct {
	value *Word
	words []string
}

// addChoice adds a flag whose default is what value holds, with completion.
func addChoice[Word ~string](cmd *cobra.Command, value *Word, name, usage string, words ...Word) {
	c := choice[Word]{value: value}
	for _, word := range words {
		c.words = append(c.words, string(word))
	}
	cmd.Flags().Var(c, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp))
}

func (c choice[Word]) String() string { return string(*c.value) }
func (c choice[Word]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[Word]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = Word(word)
	return nil
}
