package petri

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// WriteTemplate writes an interpretation for a person to fill in. pnml is the
// path of the net's file, from the folder of the interpretation.
func (n *Net) WriteTemplate(w io.Writer, pnml string) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `net: %s
scan: 20ms

inputs:
  - start AT %%IX0.0
outputs:
  - motor AT %%QX0.0

# Each takes a condition, such as "start AND NOT motor", or some of
#   {when: start, after: 2s, do: "parts := parts + 1;"}
transitions:
`, yamlText(pnml))
	placeKeys, transitionKeys := n.Labels()
	for t, rule := range n.Rules() {
		fmt.Fprintf(out, "  %s: TRUE  # %s\n", yamlText(transitionKeys[t]), rule)
	}
	fmt.Fprint(out, `
# Each takes the outputs that are on while it is marked, such as [motor], or some of
#   {outputs: [motor], timers: {run_time: 2s}, do: "busy := TRUE;"}
places:
`)
	for _, key := range placeKeys {
		fmt.Fprintf(out, "  %s: []\n", yamlText(key))
	}
	return out.Flush()
}

func yamlText(text string) string {
	if plainID.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}
