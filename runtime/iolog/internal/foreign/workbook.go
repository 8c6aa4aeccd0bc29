package foreign

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// readWorkbook reads the first sheet of an .xlsx file that has a table.
func (f *file) readWorkbook(data string) (*trace, error) {
	rows, err := f.sheet(data)
	if err != nil {
		return nil, err
	}
	if f.DecimalMark == 0 {
		f.DecimalMark = '.' // as the file holds numbers, whatever the sheet shows
	}
	t, err := f.readRows(rows, false)
	if err == nil {
		t.format += " in a workbook"
	}
	return t, err
}

func (f *file) sheet(data string) (rows []row, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts a file's indexes
			err = f.errorf(0, "the workbook is damaged: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(strings.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxSize, UnzipXMLSizeLimit: MaxSize})
	if err != nil {
		return nil, f.errorf(0, "not a readable .xlsx workbook: %w", err)
	}
	defer book.Close() //nolint:errcheck // it is only read
	sheets := book.GetSheetList()
	for _, sheet := range sheets {
		grid, err := book.GetRows(sheet)
		if err != nil {
			return nil, f.errorf(0, "sheet %q: %w", sheet, err)
		}
		rows = sheetRows(book, sheet, grid)
		h := findHeader(rows)
		if h < 0 || h == len(rows)-1 {
			continue
		}
		if len(sheets) > 1 {
			f.warnf(0, "of the sheets %s, only %q is read", quoted(sheets), sheet)
		}
		width := len(rows[h].cells)
		if len(rows)*width > MaxCells/10 {
			return nil, f.errorf(0, "sheet %q has more than the limit of %d cells", sheet, MaxCells/10)
		}
		for i := range rows { // a sheet does not store empty cells at a row's end
			rows[i].cells = append(rows[i].cells, make([]string, max(width-len(rows[i].cells), 0))...)
		}
		return rows, nil
	}
	return nil, f.errorf(0, "no sheet holds a table with a header")
}

func sheetRows(book *excelize.File, sheet string, grid [][]string) (rows []row) {
	isTime := map[int]bool{} // by column, as its first number is formatted
	for y, cells := range grid {
		for x, cell := range cells {
			cells[x] = trimCell(cell)
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				continue
			}
			if _, known := isTime[x]; !known {
				isTime[x] = showsTime(book, sheet, x, y)
			}
			if isTime[x] {
				cells[x] = serialTime(v)
			} else if strings.Contains(cell, ".") && len(cell) > 16 { // 3.42 is stored as 3.4199999999999999
				v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
				cells[x] = strconv.FormatFloat(v, 'f', -1, 64)
			}
		}
		if r := (row{cells, y + 1}); r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

var timeFormat = regexp.MustCompile(`(?i)yy|h\]?:m|m\]?:s|d[-/.]m`)

func showsTime(book *excelize.File, sheet string, x, y int) bool {
	name, _ := excelize.CoordinatesToCellName(x+1, y+1) // a bad cell has no style
	id, _ := book.GetCellStyle(sheet, name)
	style, err := book.GetStyle(id)
	if err != nil {
		return false
	}
	builtIn := 14 <= style.NumFmt && style.NumFmt <= 22 || 45 <= style.NumFmt && style.NumFmt <= 47
	return builtIn || style.CustomNumFmt != nil && timeFormat.MatchString(*style.CustomNumFmt)
}

// serialTime writes out a spreadsheet's count of days.
func serialTime(days float64) string {
	const year = 366
	since := time.Duration(days * float64(day)).Round(time.Millisecond)
	at := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC).Add(since)
	switch {
	case days < 1:
		return at.Format("15:04:05.000")
	case days < year:
		return since.String()
	case since%day == 0:
		return at.Format(time.DateOnly)
	default:
		return at.Format("2006-01-02 15:04:05.000")
	}
}
