// Package plural counts things in English.
package plural

import "fmt"

// Of returns "1 place" or "2 places", for a noun whose plural adds an s.
func Of(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
