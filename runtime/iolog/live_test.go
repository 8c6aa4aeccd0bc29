package iolog

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

func TestLiveLogEndsWithTheLatestSample(t *testing.T) {
	path := filepath.Join(t.TempDir(), "live.csv")
	log, err := CreateLive(path, tag.Table{Inputs: []tag.Tag{{Name: "n", Address: tag.WordAt(tag.Input, 0)}}})
	if err != nil {
		t.Fatal(err)
	}
	for second, step := range []struct {
		value tag.Value
		gap   bool
		want  string
	}{
		{1000, false, "0.000,1000\n"},
		{1000, false, "0.000,1000\n1.000,1000\n"},
		{1000, false, "0.000,1000\n2.000,1000\n"},
		{7, false, "0.000,1000\n3.000,7\n"},
		{7, false, "0.000,1000\n3.000,7\n4.000,7\n"},
		{7, true, "0.000,1000\n3.000,7\n4.000,7\n# gap\n5.000,7\n"},
		{7, false, "0.000,1000\n3.000,7\n4.000,7\n# gap\n5.000,7\n6.000,7\n"},
	} {
		row := tag.Row{Time: time.Duration(second) * time.Second, Image: tag.Image{In: []tag.Value{step.value}}, AfterGap: step.gap}
		if err := log.Add(row); err != nil {
			t.Fatal(err)
		}
		if err := log.do(log.flush); err != nil {
			t.Fatal(err)
		}
		if second == 6 {
			err = log.Close()
		}
		if got, _ := os.ReadFile(path); err != nil || string(got) != "time,n AT %IW0\n"+step.want {
			t.Fatalf("at %d s: %v\n%s", second, err, got)
		}
	}
}
