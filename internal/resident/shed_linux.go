package resident

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// Shed unmaps the pages of the program's own file. Those that are used again
// come back from the page cache. A failure only leaves them where they are.
func Shed() {
	program, _ := os.Executable()
	maps, _ := os.ReadFile("/proc/self/smaps")
	for _, m := range unchanged(string(maps), program) {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, m.from, m.to-m.from, syscall.MADV_DONTNEED)
	}
}

type mapping struct{ from, to uintptr }

// unchanged returns a file's read-only mappings that still equal the file. One
// that a loader or a debugger has written to would lose what was written.
func unchanged(smaps, file string) []mapping {
	var (
		found        []mapping
		m            mapping
		ours, copied bool
	)
	for line := range strings.Lines(smaps) {
		fields := strings.Fields(line)
		switch {
		case len(fields) < 2:
		case !strings.HasSuffix(fields[0], ":"):
			_, err := fmt.Sscanf(fields[0], "%x-%x", &m.from, &m.to)
			ours = err == nil && !strings.Contains(fields[1], "w") && strings.HasSuffix(line, " "+file+"\n") && file != ""
			copied = true
		case fields[0] == "Anonymous:":
			copied = fields[1] != "0"
		case fields[0] == "Swap:" && ours && !copied && fields[1] == "0":
			found = append(found, m)
		}
	}
	return found
}
