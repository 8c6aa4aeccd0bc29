package load_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
)

func ExampleFile() {
	tank, _ := load.File("testdata/format1/auto.json", load.Options{})
	fmt.Println(tank.Period(), tank.Tags().Outputs)
	// Output: 20ms [inv AT %QX0.0 outv AT %QX0.1]
}

// The files in testdata are as releases stored them, and are never made anew:
// each model must still reproduce the log of the same name.
func TestStoredModelsStillRun(t *testing.T) {
	models, _ := filepath.Glob("testdata/format*/*.json")
	if len(models) < 3 {
		t.Fatalf("found only %v, want a model of each learner", models)
	}
	for _, path := range models {
		t.Run(path, func(t *testing.T) {
			must := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			c, err := load.File(path, load.Options{})
			must(err)
			running, err := c.Start()
			must(err)
			log, err := iolog.ReadFile(path[:len(path)-len("json")]+"csv", iolog.Options{})
			must(err)
			replay, err := scan.NewReplay(running, c.Tags(), c.Period(), log.Stream())
			must(err)
			result, err := replay.Run(t.Context())
			must(err)
			if result.First != nil || len(result.NotCompared) > 0 {
				t.Errorf("it no longer reproduces its log: %+v, without %v", result.First, result.NotCompared)
			}
		})
	}
}
