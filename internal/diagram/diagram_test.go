package diagram_test

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/internal/diagram"
	"github.com/understudy-plc/understudy/internal/dot"
)

func TestALabelStaysText(t *testing.T) {
	const label = `<script>"a&b" &lt; \N\"];x[`
	var svg strings.Builder
	err := diagram.SVG(t.Context(), &svg, func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "digraph { a [label=%s] }", dot.Quote(label))
		return err
	})
	var picture struct {
		Texts []string `xml:"g>g>text"`
	}
	if err == nil {
		err = xml.Unmarshal([]byte(svg.String()), &picture)
	}
	if err != nil || len(picture.Texts) != 1 || picture.Texts[0] != label {
		t.Errorf("the picture says %q (%v), want %q", picture.Texts, err, label)
	}
}
