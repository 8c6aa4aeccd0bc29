package st_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/tag"
)

// Beside each program in testdata is a log of what it did under random inputs
// when compiled by the matiec of OpenPLC v3.
func TestAgreesWithMatiec(t *testing.T) {
	programs, _ := filepath.Glob("testdata/*.st")
	if len(programs) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range programs {
		t.Run(filepath.Base(path), func(t *testing.T) {
			c := must(st.Read(path, must(os.ReadFile(path)), st.Options{Warn: func(w string) { t.Error(w) }}))
			log := must(os.ReadFile(strings.TrimSuffix(path, "st") + "csv"))
			rows := must(csv.NewReader(strings.NewReader(string(log))).ReadAll())
			tags, plc := c.Tags(), must(c.Start())
			image := tags.NewImage()
			scanOf := func(row []string) int {
				return int(math.Round(must(strconv.ParseFloat(row[0], 64)) / c.Period().Seconds()))
			}
			header, row, rest := rows[0], rows[1], rows[2:]
			for scan := 0; len(rest) > 0; scan++ {
				if scanOf(rest[0]) == scan {
					row, rest = rest[0], rest[1:]
				}
				logged := map[tag.Tag]tag.Value{}
				for i, heading := range header[1:] {
					logged[must(tag.Parse(heading))] = must(strconv.ParseInt(row[i+1], 10, 64))
				}
				for i, in := range tags.Inputs {
					image.In[i] = logged[in]
				}
				if err := plc.Scan(time.Duration(scan)*c.Period(), image); err != nil {
					t.Fatal(err)
				}
				for i, out := range tags.Outputs {
					if want, ok := logged[out]; !ok || image.Out[i] != want {
						t.Fatalf("scan %d: %s is %d, and %d under matiec", scan, out, image.Out[i], want)
					}
				}
			}
		})
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
