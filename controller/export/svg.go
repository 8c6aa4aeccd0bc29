package export

import (
	"fmt"
	"io"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/internal/rungs"
)

// LadderSVG draws the ladder that [PLCopen] writes. A program with loops or
// arrays has none.
func LadderSVG(w io.Writer, p *logic.Program) error {
	p, names, err := prepare(p)
	if err != nil {
		return err
	}
	ladder, err := rungs.Flatten(p, names)
	if err != nil {
		return fmt.Errorf("%w; export this program as Structured Text", err)
	}
	return ladder.Draw().WriteSVG(w)
}
