package console

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// Changes returns an observer that writes every tag at the first scan, and then
// a line for each scan in which some change, and for each incident.
func Changes(w io.Writer, rig *scenarios.Rig) scan.Observer {
	tags := rig.Tags().All()
	last, first, told := make([]tag.Value, len(tags)), true, 0
	return scan.ObserverFunc(func(now time.Duration, image tag.Image) error {
		var text, changes strings.Builder
		for _, i := range rig.Incidents()[told:] {
			fmt.Fprintf(&text, "%10.3f s  %s at %s: %s\n", i.Time.Seconds(), i.Kind, i.Device, i.What)
			told++
		}
		for i, t := range tags {
			if value := valueOf(image, i); first || value != last[i] {
				fmt.Fprintf(&changes, " %s=%d", t.Name, value)
				last[i] = value
			}
		}
		if first = false; changes.Len() > 0 {
			fmt.Fprintf(&text, "%10.3f s %s\n", now.Seconds(), changes.String())
		}
		if text.Len() == 0 {
			return nil
		}
		_, err := io.WriteString(w, text.String())
		return err
	})
}
