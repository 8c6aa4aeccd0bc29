package monitor

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// WriteMetrics writes the checker's counts in Prometheus's text format.
func (c *Checker) WriteMetrics(w io.Writer) error {
	var text bytes.Buffer
	c.mu.Lock()
	c.formatMetrics(&text)
	c.mu.Unlock()
	_, err := text.WriteTo(w)
	return err
}

func (c *Checker) formatMetrics(w io.Writer) {
	family := func(name, kind, help string, samples map[string]int64) {
		fmt.Fprintf(w, "# HELP understudy_monitor_%s %s\n# TYPE understudy_monitor_%[1]s %[3]s\n", name, help, kind)
		for _, labels := range slices.Sorted(maps.Keys(samples)) {
			fmt.Fprintf(w, "understudy_monitor_%s%s %d\n", name, labels, samples[labels])
		}
	}
	odd, raised, shown, stalled := map[string]int64{}, map[string]int64{}, map[string]int64{}, map[string]int64{}
	for _, o := range c.counts.oddities() {
		odd[labels("reason", o.name)] = *o.count
	}
	for _, kind := range kinds {
		raised[labels("kind", string(kind))] = 0
	}
	for _, a := range c.alarms {
		raised[labels("kind", string(a.Kind))]++
		shown[labels("kind", string(a.Kind), "group", a.Group, "device", a.Device, "signal", a.Signal)] += int64(a.Count)
	}
	for _, g := range c.groups {
		key := labels("group", g.name)
		stalled[key] = 0
		if c.outage || g.silent() || slices.ContainsFunc(g.devices, func(d *chain) bool { return d.stall != nil }) {
			stalled[key] = 1
		}
	}
	family("records_total", "counter", "Records read.", map[string]int64{"": c.counts.Records})
	family("oddities_total", "counter", "Records and lines that were odd, by reason.", odd)
	family("alarms_total", "counter", "Alarms raised, by kind.", raised)
	family("faults_total", "counter", "Times that each cause has shown, repeats included.", shown)
	family("stalled", "gauge", "1 while a group or one of its devices stands still.", stalled)
}

var labelEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

// labels writes names and values, given in turn.
func labels(pairs ...string) string {
	var written []string
	for pair := range slices.Chunk(pairs, 2) {
		written = append(written, pair[0]+`="`+labelEscaper.Replace(pair[1])+`"`)
	}
	return "{" + strings.Join(written, ",") + "}"
}
