package foreign

import (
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
	if best == ' ' {
		return splitAtSpaces(text)
	}
	return splitAt(text, best, len(text))
}

var spacedCell = regexp.MustCompile(`\S+ AT %\S+|\S+`)

// splitAtSpaces reads columns that only spaces keep apart. A date and its time
// are one cell if the header has one name for both.
func splitAtSpaces(text string) (rows []row) {
	for i, line := range strings.Split(text, "\n") {
		if cells := spacedCell.FindAllString(line, -1); len(cells) > 0 {
			rows = append(rows, trimmedRow(cells, i+1))
		}
	}
	h := findHeader(rows)
	if h < 0 {
		return rows
	}
	if rows[h].cells[0] == "#" && h+1 < len(rows) && len(rows[h+1].cells) < len(rows[h].cells) {
		rows[h].cells = rows[h].cells[1:] // as NumPy writes a header
	}
	for i, r := range rows[h:] {
		if len(r.cells) > len(rows[h].cells) && isWrittenTime(r.cells[0]+" "+r.cells[1]) {
			rows[h+i].cells = slices.Replace(r.cells, 0, 2, r.cells[0]+" "+r.cells[1])
		}
	}
	return rows
}

// splitAt reads up to limit rows that are not empty. Unlike encoding/csv, it
// takes padding around quotes, and lets no stray quote swallow the rows below.
func splitAt(text string, separator rune, limit int) (rows []row) {
	var cells []string
	for line, began := 1, 1; len(rows) < limit && (text != "" || len(cells) > 0); {
		cell, rest, ok := cutQuoted(text, byte(separator))
		if ok {
			line += strings.Count(cell, "\n")
		} else {
			end := 0
			for end < len(text) && text[end] != byte(separator) && text[end] != '\n' {
				end++
			}
			cell, rest = text[:end], text[end:]
		}
		cells, text = append(cells, cell), rest[min(len(rest), 1):]
		if rest == "" || rest[0] == '\n' {
			if r := trimmedRow(slices.Clone(cells), began); r.filled() > 0 {
				rows = append(rows, r)
			}
			line++
			cells, began = cells[:0], line
		}
	}
	return rows
}

// cutQuoted reads a cell that is quoted as a whole, up to its separator.
func cutQuoted(text string, separator byte) (cell, rest string, ok bool) {
	text, ok = strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	for rest = text; ok; rest = rest[1:] {
		if _, rest, ok = strings.Cut(rest, `"`); !strings.HasPrefix(rest, `"`) {
			break
		}
	}
	if !ok {
		return "", "", false
	}
	cell, rest = text[:len(text)-len(rest)-1], strings.TrimLeft(rest, " ")
	return strings.ReplaceAll(cell, `""`, `"`), rest, rest == "" || rest[0] == separator || rest[0] == '\n'
}

func trimmedRow(cells []string, line int) row {
	for i, cell := range cells {
		cells[i] = trimCell(cell)
	}
	return row{cells, line}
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
	if n := len(cell); n > 2 && cell[0] == '\'' && cell[n-1] == '\'' {
		return cell[1 : n-1]
	}
	if len(cell) > 1 && cell[0] == '\'' && strings.Contains("=+-@'0123456789", cell[1:2]) { //nolint:gocritic // a set of characters
		return cell[1:]
	}
	return cell
}

// findHeader returns the fullest row that has words and no date or clock, or
// -1. Of rows equally full it takes the first that names a time. If that proves
// to be a title, it takes the header below.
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
	for i := best + 1; best >= 0 && i < min(len(rows)-1, headerWithin) && !isValue(rows[i].cell(0)); i++ {
		if next := rows[i+1]; isPlainHeader(rows[i]) && len(next.cells) >= rows[i].filled() && slices.ContainsFunc(next.cells, isValue) &&
			!slices.Equal(rows[i].cells, rows[best].cells) {
			return i
		}
	}
	return best
}

var typeNames = oneOf(`bool(ean)?|bit|byte|[dl]?word|u?[sdl]?int(eger)?\d*|l?real\d*|float\d*|double|string|[\[(].*|%.*|.*/.*|.`)

// isPlainHeader tells a row of names, one of them a time's, from a title and
// from a row of units or types.
func isPlainHeader(r row) bool {
	names := slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
	if len(names) < 2 || slices.ContainsFunc(names, isValue) || slices.ContainsFunc(names, typeNames.MatchString) {
		return false
	}
	slices.Sort(names)
	return slices.ContainsFunc(names, func(name string) bool { return namesTime(name) && units[name] == 0 }) && len(slices.Compact(names)) == r.filled()
}

// isValue reports whether a cell is a Boolean, a number or a time.
func isValue(cell string) bool { return cell != "" && (!isWord(cell) || isWrittenTime(cell)) }

func namesTime(cell string) bool { return len(cell) <= longestValue && timeNames.MatchString(cell) }

// isWord reports whether a cell is neither empty nor a value.
func isWord(cell string) bool {
	_, ok := parseValue(cell, '.')
	return cell != "" && !ok
}
