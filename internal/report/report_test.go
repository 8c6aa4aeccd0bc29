package report

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/monitor"
	"github.com/understudy-plc/understudy/tag"
)

const (
	period       = 20 * time.Millisecond
	button, lamp = `<script>`, `"a&b"`
	attack       = `</script><img src="/x" onerror="console.error('ran')">`
)

// follower is a controller whose lamp follows its button.
type follower struct{}

func (follower) Period() time.Duration                 { return period }
func (f follower) Start() (controller.Instance, error) { return controller.StartLowered(f) }

func (follower) Tags() tag.Table {
	return tag.Table{
		Inputs:  []tag.Tag{{Name: button, Address: tag.BitAt(tag.Input, 0)}},
		Outputs: []tag.Tag{{Name: lamp, Address: tag.BitAt(tag.Output, 0)}},
	}
}

func (follower) Describe(w io.Writer) error {
	_, err := fmt.Fprintln(w, lamp, ":=", button, attack)
	return err
}

func (f follower) Lower() (*logic.Program, error) {
	p := &logic.Program{Period: period}
	refs := p.AddTags(f.Tags().All())
	p.Body = []logic.Stmt{logic.Rung{Comment: attack, Body: []logic.Stmt{logic.Assign{To: refs[1], Value: refs[0]}}}}
	return p, nil
}

// trial replays a log with a change each second, and the lamp wrong in some rows.
func trial(t testing.TB, rows int, wrong ...int) *Trial {
	log := &tag.Recording{Tags: follower{}.Tags()}
	for i := range rows {
		v := tag.Value(i % 2)
		log.Append(tag.Row{Time: time.Duration(i) * time.Second, Image: tag.Image{In: []tag.Value{v}, Out: []tag.Value{v}}})
	}
	for _, i := range wrong {
		log.Rows[i].Out[0] ^= 1
	}
	tried, err := Try(t.Context(), follower{}, period, log.Stream(), attack)
	if err != nil {
		t.Fatal(err)
	}
	return tried
}

func written(t testing.TB, r Report) []byte {
	var page bytes.Buffer
	if err := r.Write(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

func TestTheVerdictClaimsOnlyWhatWasChecked(t *testing.T) {
	alarms := []monitor.Alarm{{}}
	for want, r := range map[string]Report{
		"unchecked: The controller was not compared with any log. ":                                      {Controller: follower{}},
		"agrees: The controller agrees with the logs in all 101 scans. Agreement with a log is no proof": {Controller: follower{}, Trials: []*Trial{trial(t, 3)}},
		"differs: The controller differs from the logs in 50 of 101 scans. The monitor raised 1 alarm.":  {Controller: follower{}, Trials: []*Trial{trial(t, 3, 1)}, Alarms: alarms},
		"alarms: The monitor raised 1 alarm. Agreement":                                                  {Controller: follower{}, Trials: []*Trial{trial(t, 3)}, Alarms: alarms},
		"agrees: The monitor raised no alarm. ":                                                          {Monitored: true},
	} {
		v := r.Verdict()
		if got := fmt.Sprintf("%s: %s %s", v.Outcome, v.Headline, strings.Join(v.Remarks, " ")); !strings.HasPrefix(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// browse opens a page in Chromium, runs a script after the page's own, and
// returns the document. It fails on a console message or a further request.
func browse(t testing.TB, page []byte, script string) string {
	chromium := testenv.Tool(t, "chromium")
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		_, _ = w.Write(bytes.Replace(page, []byte("</body>"), []byte("<script>"+script+"</script></body>"), 1))
	}))
	defer server.Close()
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // the browser may still write here as the test ends
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile) //nolint:errcheck // see above

	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--user-data-dir="+profile,
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--enable-logging=stderr", "--dump-dom", server.URL)
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox")
	}
	var log strings.Builder
	cmd.Stderr = &log
	document, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	// The page's own policy turns a request to any other host into a message.
	if n := strings.Count(log.String(), ":CONSOLE"); n != strings.Count(script, "console.") || requests.Load() != 1 {
		t.Errorf("%d console messages and %d requests:\n%s", n, requests.Load(), &log)
	}
	return string(document)
}

func TestInABrowser(t *testing.T) {
	page := written(t, Report{
		Title: attack, Controller: follower{}, Trials: []*Trial{trial(t, 1000, 100, 700)},
		Unseen:    []model.Situation{{Instruction: attack}},
		Monitored: true, Alarms: []monitor.Alarm{{Signal: attack, Seen: "the clamp stayed open"}},
	})
	document := browse(t, page, `
		console.log("messages are seen");
		const first = document.querySelector("output").textContent;
		[...document.querySelectorAll("button")].find(b => b.textContent === "Next mismatch").click();
		const canvas = document.querySelector(".mismatch canvas");
		const line = canvas.getContext("2d").getImageData(0, canvas.height / 2, canvas.width, 1).data;
		const marked = share => line[4 * Math.round(share * canvas.width)] === 0xb3;
		document.title = [first, document.images.length, marked(0.4), marked(0.6), marked(0.9)].join("|");`)
	for _, want := range []string{
		"<title>Mismatch 1 of 2: 98.000 s to 102.000 s|0|false|true|false</title>",
		"<output>Mismatch 2 of 2: 698.000 s to 702.000 s</output>",
		">" + html.EscapeString(button) + "</span>",
		`>"a&amp;b"</span>`,
		"the clamp stayed open",
	} {
		if !strings.Contains(document, want) {
			t.Errorf("the document lacks %s", want)
		}
	}
}

// BenchmarkOpen compares the browser's time to open a log of a million rows
// and zoom out to all of it with its time for a hundred rows.
func BenchmarkOpen(b *testing.B) {
	open := func(page []byte) time.Duration {
		began := time.Now()
		browse(b, page, `[...document.querySelectorAll("button")].at(-1).click()`)
		return time.Since(began)
	}
	short := written(b, Report{Controller: follower{}, Trials: []*Trial{trial(b, 100, 50)}})
	long := written(b, Report{Controller: follower{}, Trials: []*Trial{trial(b, 1_000_000, 500_000)}})
	var shortTime, longTime time.Duration
	for b.Loop() {
		shortTime += open(short)
		longTime += open(long)
	}
	b.ReportMetric(float64(longTime)/float64(shortTime), "x-100-rows")
	b.ReportMetric(float64(len(long))/1e6, "MB")
}
