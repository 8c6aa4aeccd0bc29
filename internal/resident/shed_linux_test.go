package resident

import (
	"slices"
	"testing"
)

func TestOnlyUnchangedMappingsOfTheFileAreShed(t *testing.T) {
	const smaps = `1000-2000 r-xp 00000000 fe:00 7   /opt/my program
Anonymous:  0 kB
Swap:       0 kB
2000-3000 r--p 00001000 fe:00 7   /opt/my program
Anonymous:  4 kB
Swap:       0 kB
3000-4000 r--p 00002000 fe:00 7   /opt/my program
Anonymous:  0 kB
Swap:       4 kB
4000-5000 rw-p 00003000 fe:00 7   /opt/my program
Anonymous:  0 kB
Swap:       0 kB
5000-6000 r-xp 00000000 00:00 0 
Anonymous:  0 kB
Swap:       0 kB
`
	Shed() // the test goes on in code that was just unmapped
	if got, want := unchanged(smaps, "/opt/my program"), []mapping{{0x1000, 0x2000}}; !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
	if got := unchanged(smaps, ""); len(got) > 0 {
		t.Errorf("with no file, got %x", got)
	}
}
