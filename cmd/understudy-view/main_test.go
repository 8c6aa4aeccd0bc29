//go:build linux && !gui

package main

import (
	"bytes"
	"image/png"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/cmd/understudy-view/internal/startup"
)

const twoRows = "time,a AT %IX0.0,n AT %IW1,b AT %QX0.0\n0.000,0,5,0\n2.000,1,-7,1\n"

func inFolderWithLog(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("log.csv", []byte(twoRows), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestScreenshotsAreRepeatableAndShowTheirMoment(t *testing.T) {
	inFolderWithLog(t)
	shoot := func(args string) string {
		if err := run(t.Context(), strings.Fields(args+" --size 480x320 --screenshot s.png")); err != nil {
			t.Fatalf("%s: %v", args, err)
		}
		file, err := os.ReadFile("s.png")
		if err != nil {
			t.Fatal(err)
		}
		if size, err := png.DecodeConfig(bytes.NewReader(file)); err != nil || size.Width != 480 || size.Height != 320 {
			t.Fatalf("%s: the picture is %+v: %v", args, size, err)
		}
		return string(file)
	}
	shown := map[string]string{}
	for _, args := range []string{
		"", "--stage record", "--stage learn", "--stage swap --at 7s", "--stage open",
		"tank-3 --at 7s", "tank-3 --at 8s", "tank-3 --at 7s --fault inv:dead", "log.csv", "log.csv --at 2s",
	} {
		picture := shoot(args)
		if other, seen := shown[picture]; seen {
			t.Errorf("%q looks like %q", args, other)
		}
		shown[picture] = args
	}
	if got := shown[shoot("tank-3 --at 7s")]; got != "tank-3 --at 7s" {
		t.Error("the same moment gave another picture")
	}
}

func TestWrongCalls(t *testing.T) {
	inFolderWithLog(t)
	for args, want := range map[string]string{
		"tank-9":                     "neither a built-in scenario nor a file",
		"tank-1 tank-2":              "one argument too many",
		"tank-1 --at 7":              "missing unit",
		"tank-1 --at -1s":            "negative",
		"tank-1 --speed NaN":         "--speed is from",
		"tank-1 --size 99999x400":    "--size is like",
		"tank-1 --screenshot a.yaml": "ends in .png",
		"tank-1 --fault XYZ:dead":    "no tag",
		"tank-1 --tags t.yaml":       "no meaning for a scenario",
		"tank-1":                     "-tags gui",
		"--stage end":                "--stage is one of",
		"log.csv --seed 2":           "no meaning for a log",
		"log.csv --at 3s":            "outside the log",
		"missing.csv":                "missing.csv",
	} {
		if err := run(t.Context(), strings.Fields(args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

func TestUsageNamesRealFlags(t *testing.T) {
	for _, flag := range regexp.MustCompile(`--[a-z]+`).FindAllString(startup.Usage, -1) {
		if _, err := parse([]string{flag}); err != nil && strings.Contains(err.Error(), "unknown flag") {
			t.Error(err)
		}
	}
}
