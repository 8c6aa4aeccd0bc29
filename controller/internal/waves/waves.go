// Package waves runs a controller on short waveforms, for the tests of the
// languages.
package waves

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/tag"
)

// Run feeds a controller inputs such as "a=0110 n=5,-1,0,12", one value for
// each scan, and returns in the same form the outputs that like names.
func Run(c controller.Controller, inputs, like string) (string, error) {
	instance, err := c.Start()
	if err != nil {
		return "", err
	}
	tags := c.Tags()
	in, err := parse(tags.Inputs, inputs)
	if err != nil {
		return "", err
	}
	out, err := parse(tags.Outputs, like)
	if err != nil {
		return "", err
	}
	image := tags.NewImage()
	for scan := range out[0].values {
		for _, w := range in {
			if image.In[w.tag], err = strconv.ParseInt(w.values[scan], 10, 64); err != nil {
				return "", err
			}
		}
		if err := instance.Scan(time.Duration(scan)*c.Period(), image); err != nil {
			return "", err
		}
		for _, w := range out {
			w.values[scan] = strconv.FormatInt(image.Out[w.tag], 10)
		}
	}
	texts := make([]string, len(out))
	for i, w := range out {
		texts[i] = tags.Outputs[w.tag].Name + "=" + strings.Join(w.values, w.separator)
	}
	return strings.Join(texts, " "), nil
}

type wave struct {
	tag       int
	separator string
	values    []string
}

func parse(tags []tag.Tag, text string) ([]wave, error) {
	var waves []wave
	for field := range strings.FieldsSeq(text) {
		name, values, _ := strings.Cut(field, "=")
		w := wave{tag: tag.Index(tags, name)}
		if w.tag < 0 {
			return nil, fmt.Errorf("%s is not among the tags %v", name, tags)
		}
		if !tags[w.tag].IsBool() {
			w.separator = ","
		}
		w.values = strings.Split(values, w.separator)
		waves = append(waves, w)
	}
	return waves, nil
}
