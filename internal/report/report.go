// Package report writes one HTML file, which needs no network, for whoever
// signs off a change of controller.
package report

import (
	"context"
	"embed"
	"fmt"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/controller/recovered"
	"github.com/understudy-plc/understudy/runtime/monitor"
)

// Report is what goes on the page. It needs a controller, alarms, or both.
type Report struct {
	Title   string
	Version string // of the program that wrote it

	Controller controller.Controller
	Unseen     []model.Situation
	Trials     []*Trial

	// Monitored says that a monitor was asked, even if it raised nothing.
	Monitored bool
	Alarms    []monitor.Alarm
}

//go:embed page.html page.css chart.js
var files embed.FS

var page = template.Must(template.New("page.html").Funcs(template.FuncMap{
	// Rounded down, so that a mismatch never reads as 100%.
	"percent": func(share float64) string { return fmt.Sprintf("%.3f%%", math.Floor(share*1e5)/1e3) },
	"join":    func(words []string) string { return strings.Join(words, ", ") },
}).ParseFS(files, "page.html"))

// view is a report as the template takes it.
type view struct {
	*Report
	Verdict  Verdict
	Text     string
	Outputs  []recovered.Verdict
	Pictures pictures
	Charts   []chart
	Style    template.CSS
	Script   template.JS
}

// Write writes the page. The same report gives the same file.
func (r *Report) Write(ctx context.Context, w io.Writer) error {
	v := view{Report: r, Verdict: r.Verdict(), Outputs: r.outputs()}
	if r.Controller != nil {
		var text strings.Builder
		err := withoutVerdicts(r.Controller).Describe(&text)
		if err == nil {
			v.Pictures, err = draw(ctx, r.Controller)
		}
		if err != nil {
			return err
		}
		v.Text = text.String()
	}
	for _, trial := range r.Trials {
		v.Charts = append(v.Charts, trial.chart())
	}
	style, _ := files.ReadFile("page.css") // both are embedded
	script, _ := files.ReadFile("chart.js")
	v.Style, v.Script = template.CSS(style), template.JS(script)
	return page.Execute(w, v)
}

// outputs returns the learner's verdicts, if the controller has any.
func (r *Report) outputs() []recovered.Verdict {
	if p, ok := r.Controller.(*recovered.Program); ok {
		return p.Verdicts
	}
	return nil
}

// withoutVerdicts leaves out of a description what the page has a table for.
func withoutVerdicts(c controller.Controller) controller.Controller {
	p, ok := c.(*recovered.Program)
	if !ok {
		return c
	}
	rules := *p
	rules.Verdicts = nil
	return &rules
}
