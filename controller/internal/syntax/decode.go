package syntax

import (
	"fmt"

	"github.com/understudy-plc/understudy/internal/charset"
)

// Decode returns a source in UTF-8, with \n between its lines.
func Decode(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, MaxBytes>>20)
	}
	text, err := charset.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s:1: %w", name, err)
	}
	return text, nil
}
