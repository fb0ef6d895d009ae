package expr

import (
	"strconv"
	"strings"
	"time"

	"kvplay/engine/packs/search/internal/value"
)

// moment returns the first argument as a time in UTC.
func (c *invocation) moment() (time.Time, bool) {
	seconds, ok := c.arg(0).Float()
	return time.Unix(int64(seconds), 0).UTC(), ok && seconds > -1e15 && seconds < 1e15
}

func calendar(part func(time.Time) int64) func(*invocation) value.Value {
	return func(c *invocation) value.Value {
		if t, ok := c.moment(); ok && t.Unix() >= 0 {
			return value.Of(float64(part(t)))
		}
		return value.Nil
	}
}

func midnight(t time.Time) int64 { return t.Truncate(24 * time.Hour).Unix() }

// layouts are the conversions of C's strftime that package time can write and read.
var layouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'h': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'e': "_2",
	'D': "01/02/06", 'x': "01/02/06", 'F': time.DateOnly, 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04",
	'p': "PM", 'P': "pm", 'r': "03:04:05 PM", 'R': "15:04", 'S': "05", 'T': time.TimeOnly, 'X': time.TimeOnly,
	'y': "06", 'Y': "2006", 'z': "-0700", 'n': "\n", 't': "\t", '%': "%",
}

func timefmt(c *invocation) value.Value {
	t, ok := c.moment()
	layout := c.textOr(1, "%FT%TZ")
	if !ok || !c.Budget.Spend(len(layout)) {
		return value.Nil
	}
	var out strings.Builder
	for i := 0; i < len(layout) && out.Len() <= maxFormatted; i++ {
		if layout[i] == '%' && i+1 < len(layout) {
			i++
			out.WriteString(convert(t, layout[i]))
		} else {
			out.WriteByte(layout[i])
		}
	}
	if out.Len() > maxFormatted {
		c.Budget.Fail(errTooLong)
	}
	return value.OfText(out.String())
}

func convert(t time.Time, conversion byte) string {
	twoDigits := func(n int) string { return strconv.Itoa(100 + n%100)[1:] }
	year, week := t.ISOWeek()
	sinceMonday := (int(t.Weekday()) + 6) % 7
	switch conversion {
	case 's':
		return strconv.FormatInt(t.Unix(), 10)
	case 'u':
		return strconv.Itoa(sinceMonday + 1)
	case 'w':
		return strconv.Itoa(int(t.Weekday()))
	case 'C':
		return twoDigits(t.Year() / 100)
	case 'G':
		return strconv.Itoa(year)
	case 'V':
		return twoDigits(week)
	case 'U':
		return twoDigits((t.YearDay() + 6 - int(t.Weekday())) / 7)
	case 'W':
		return twoDigits((t.YearDay() + 6 - sinceMonday) / 7)
	case 'Z':
		return "GMT"
	}
	if layout, known := layouts[conversion]; known {
		return t.Format(layout)
	}
	return "%" + string(conversion)
}

func parsetime(c *invocation) value.Value {
	text, conversions := c.text(0), c.text(1)
	if !c.Budget.Spend(len(conversions)) || len(conversions) > maxLength {
		return value.Nil
	}
	var layout strings.Builder
	for i := 0; i < len(conversions); i++ {
		if conversions[i] == '%' && i+1 < len(conversions) {
			i++
			layout.WriteString(layouts[conversions[i]])
		} else {
			layout.WriteByte(conversions[i])
		}
	}
	t, err := time.ParseInLocation(layout.String(), text, time.UTC)
	if err != nil {
		return value.Nil
	}
	return value.Of(float64(t.Unix()))
}
