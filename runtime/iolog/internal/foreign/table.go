package foreign

import (
	"regexp"
	"slices"
	"strings"
)

func oneOf(names string) *regexp.Regexp { return regexp.MustCompile(`(?i)^(` + names + `)$`) }

// What columns are called.
var (
	signalNames   = oneOf(`(var|variable|tag|signal|point|item|node|sensor|channel|symbol|entity|parameter)[ _]?(name|id|path)?|variablenname|name|key|_?field|metric|address|adresse`)
	valueNames    = oneOf(`(var|tag|real|int|new)?[ _]?value|val|(mess)?wert|valeur|valore?|reading`)
	stateNames    = oneOf(`state|zustand`)
	qualityNames  = oneOf(`validity|quality`)
	caseNames     = oneOf(`case[ _]?id|case|case:concept:name`)
	activityNames = oneOf(`activity[ _]?(id|name)?|concept:name`)
	counterNames  = oneOf(`seq[ ._]?no\.?|seq|no\.?|nr\.?|n°|#|index|idx|row|line|record|recordnumber|id|sample|unnamed: 0`)
	endMarker     = oneOf(`[/*<\[ =-]*(end|eof|ende|end of \w+)?[*>\] =-]*`)
	gapMarker     = oneOf(`# gap`)
)

// IsEndMarker reports whether a line is one with which a tool ends its file.
func IsEndMarker(line string) bool {
	return endMarker.MatchString(strings.Trim(line, `,; "`+"\x1a\x00"))
}

// table is a header and the rows under it, none of them shorter.
type table struct {
	header   row
	rows     []row
	afterGap map[int]bool // by line
	mark     byte
	blocks   []int // the first row of each signal, if they are listed one after another
}

func (t *table) column(names *regexp.Regexp) int {
	return slices.IndexFunc(t.header.cells, names.MatchString)
}

// findTable drops what lies around a table: a title, a row of units, repeated
// headers, comments, end markers and a footer.
func (f *file) findTable(rows []row, torn bool) (*table, error) {
	h := findHeader(rows)
	if h < 0 || h > 0 && rows[h-1].filled() == rows[h].filled() && !slices.ContainsFunc(rows[h-1].cells, isWord) {
		return nil, f.errorf(0, "no header was found; a table starts like \"time,start AT %%IX0.0,motor AT %%QX0.0\"")
	}
	t := &table{header: rows[h], afterGap: map[int]bool{}}
	for i, name := range t.header.cells {
		t.header.cells[i] = unwrap.Replace(name)
	}
	for t.header.cell(len(t.header.cells)-1) == "" {
		t.header.cells = t.header.cells[:len(t.header.cells)-1]
	}
	width, gap := len(t.header.cells), false
	rows = f.withoutFooter(rows[h+1:], width, torn)
	for _, r := range rows {
		switch first := r.cell(0); {
		case slices.Equal(r.cells[:min(width, len(r.cells))], t.header.cells):
			gap = true // two files were joined
		case strings.HasPrefix(first, "# ") || r.filled() == 1 && first != "" && (first[0] == '#' || endMarker.MatchString(first)):
			gap = gap || gapMarker.MatchString(first)
		case len(t.rows) == 0 && t.takeUnits(r):
		case len(r.cells) < width || (row{cells: r.cells[width:]}).filled() > 0:
			return nil, f.errorf(r.line, "the row has %d cells, but the header has %d", len(r.cells), width)
		default:
			if gap && len(t.rows) > 0 {
				t.afterGap[r.line] = true
			}
			t.rows, gap = append(t.rows, r), false
		}
	}
	if len(t.rows) == 0 {
		return nil, f.errorf(0, "the log has a header but no rows")
	}
	if t.mark = f.DecimalMark; t.mark == 0 {
		t.mark = decimalMark(t.rows)
	}
	return t, nil
}

func (f *file) withoutFooter(rows []row, width int, torn bool) []row {
	for ; len(rows) > 1; rows, torn = rows[:len(rows)-1], false {
		last := rows[len(rows)-1]
		switch {
		case IsEndMarker(strings.Join(last.cells, "")):
		case (last.filled() == 1 || len(last.cells) < width) && isWord(last.cell(0)) && !isWrittenTime(last.cell(0)) || footerNames.MatchString(last.cell(0)):
			f.warnf(last.line, "the footer %.40q is left out", last.cell(0))
		case torn && len(last.cells) < width:
			f.warnf(last.line, "the last line is cut short, and is left out")
		default:
			return rows
		}
	}
	return rows
}

// unwrap puts a heading that a spreadsheet wraps on one line.
var unwrap = strings.NewReplacer(" \n", " ", "\n", " ", "\t", " ")

var footerNames = oneOf(`(grand )?total:?|sum|summe|gesamt|count|average`)

// takeUnits reports whether a row holds units or types, and moves a unit of
// time or an address up into the header.
func (t *table) takeUnits(r row) bool {
	if slices.ContainsFunc(r.cells, isValue) {
		return false
	}
	for i, name := range t.header.cells {
		if unit := "[" + strings.Trim(r.cell(i), "[]()") + "]"; timeNames.MatchString(name) && unitOf(unit) > 0 {
			t.header.cells[i] += " " + unit
		} else if rest, address := splitAddress(r.cell(i)); !address.IsZero() && strings.HasSuffix(r.cell(i), rest) && name != "" {
			t.header.cells[i] += " " + r.cell(i)
		}
	}
	return true
}
