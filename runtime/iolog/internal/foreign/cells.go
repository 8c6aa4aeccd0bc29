package foreign

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// headerWithin is how far down a table's header is looked for, in rows.
const headerWithin = 200

// row is a line of cells, each without its padding.
type row struct {
	cells []string
	line  int
}

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

func (r row) filled() (n int) {
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// split cuts text into rows with the separator that gives the best table: the
// most cells under a header. With decimal commas, both ';' and ',' give one.
func (f *file) split(text string) []row {
	best, most := ' ', 0
	start := text[:min(len(text), 2*MaxLine)]
	for _, separator := range ";\t|," {
		rows := splitAt(start, separator, headerWithin)
		h, cells := findHeader(rows), 0
		for _, r := range rows[max(h, 0):] {
			if h >= 0 && len(r.cells) >= rows[h].filled() {
				cells += rows[h].filled()
			}
		}
		if isCODESYS(rows) || isTwinCAT(rows) {
			return splitAt(text, separator, len(text))
		}
		if cells > most {
			best, most = separator, cells
		}
	}
	return splitAt(text, best, len(text))
}

var spacedCell = regexp.MustCompile(`\S+ AT %\S+|\S+`)

func splitAt(text string, separator rune, limit int) (rows []row) {
	keep := func(cells []string, line int) {
		for i, cell := range cells {
			cells[i] = trimCell(cell)
		}
		if r := (row{cells, line}); r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	if separator == ' ' {
		for i, line := range strings.Split(text, "\n") {
			keep(spacedCell.FindAllString(line, -1), i+1)
		}
		return rows
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	for len(rows) < limit {
		cells, err := reader.Read()
		if err != nil { // with lazy quotes, only the end
			break
		}
		line, _ := reader.FieldPos(0)
		keep(cells, line)
	}
	return rows
}

// trimCell drops padding, and what a spreadsheet adds to keep a cell as text.
func trimCell(cell string) string {
	if len(cell) == 1 && cell[0] > ' ' {
		return cell
	}
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(inner, `"`) {
		return inner[:len(inner)-1]
	}
	if len(cell) > 1 && cell[0] == '\'' && strings.Contains("=+-@'0123456789", cell[1:2]) {
		return cell[1:]
	}
	return cell
}

// findHeader returns the fullest row that has words and no date or clock, or
// -1. Of rows equally full it takes the first that names a time.
func findHeader(rows []row) int {
	best, most := -1, 3
	for i, r := range rows[:min(len(rows), headerWithin)] {
		score := 2 * r.filled()
		if score >= most && slices.ContainsFunc(r.cells, namesTime) {
			score++
		}
		if score > most && slices.ContainsFunc(r.cells, isWord) && !slices.ContainsFunc(r.cells, isWrittenTime) {
			best, most = i, score
		}
	}
	return best
}

func namesTime(cell string) bool { return len(cell) <= longestValue && timeNames.MatchString(cell) }

// isWord reports whether a cell is neither empty nor a value.
func isWord(cell string) bool {
	_, ok := parseValue(cell, '.')
	return cell != "" && !ok
}
