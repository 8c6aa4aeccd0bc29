package foreign

import (
	"regexp"
	"strings"

	"github.com/understudy-plc/understudy/tag"
)

// addressInName finds an IEC address, or a Siemens one in English or German
// letters. Without its percent sign, only a bit or a word is taken for one:
// "AD1" and "I2" are as likely names.
var addressInName = regexp.MustCompile(`(?i)(?:^|\s+AT\s+|[\s(\[:_]+)` +
	`(%[IQMEA][XBWDL]?\d+(?:\.\d+)?|[IQMEA]X? ?\d+\.[0-7]|P?[IQMEA]W ?\d+)(?::P)?(?:$|[\s)\]:_]+)`)

// splitAddress takes a column's heading apart. One that is only an address is
// also the name.
func splitAddress(heading string) (string, tag.Address) {
	if t, err := tag.Parse(heading); err == nil {
		return t.Name, t.Address
	}
	at := addressInName.FindStringSubmatchIndex(heading)
	if at == nil {
		return heading, tag.Address{}
	}
	written := strings.TrimLeft(strings.ToUpper(strings.ReplaceAll(heading[at[2]:at[3]], " ", "")), "%P")
	area := strings.NewReplacer("E", "I", "A", "Q").Replace(written[:1])
	address, err := tag.ParseAddress("%" + area + written[1:])
	if err != nil {
		return heading, tag.Address{}
	}
	if name := strings.Trim(heading[:at[0]]+" "+heading[at[1]:], ` "-`); name != "" {
		return name, address
	}
	return strings.TrimPrefix(heading, "%"), address
}
