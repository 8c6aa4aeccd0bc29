package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/understudy-plc/understudy/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"understudy": main})
}

// TestScripts runs testdata/script. Besides testscript's own commands:
//
//	status N ARG...   runs understudy, which must exit with N
//	data NAME PATH    sets $NAME to a file of the public data, or skips
//	tool NAME         skips unless that program is on the PATH
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"data": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Setenv(args[0], testenv.Shared(ts.Value(testKey{}).(testing.TB), args[1]))
			},
			"tool": func(ts *testscript.TestScript, _ bool, args []string) {
				testenv.Tool(ts.Value(testKey{}).(testing.TB), args[0])
			},
		},
		Setup: func(env *testscript.Env) error {
			env.Values[testKey{}] = env.T()
			env.Setenv("TMPDIR", os.TempDir()) // where Graphviz keeps its compiled code, which takes a second to make
			assets, err := os.Getwd()
			env.Setenv("ASSETS", assets+"/../../assets")
			return err
		},
	})
}

type testKey struct{}

func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, err := new(exec.ExitError), ts.Exec("understudy", args[1:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
