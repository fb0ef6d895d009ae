package command

import (
	"strconv"

	"kvplay/engine/num"
)

// Reporter is a PackState that has lines for INFO.
type Reporter interface{ Report(r *Report) }

// StatsKeeper is a PackState that has counters for CONFIG RESETSTAT to clear.
type StatsKeeper interface{ ResetStats() }

// Report gathers the text of INFO.
type Report struct {
	wanted   []string
	sections []*section
	current  *section // nil if it was not asked for
}

type section struct {
	title string
	text  []byte
}

// NewReport returns a Report that keeps the sections which INFO's arguments name.
func NewReport(wanted []string) *Report {
	if len(wanted) == 0 {
		wanted = []string{"default"}
	}
	return &Report{wanted: wanted}
}

// Section starts a section, or goes back to add to one, and reports whether it was asked for.
func (r *Report) Section(title string) bool {
	for _, r.current = range r.sections {
		if r.current.title == title {
			return true
		}
	}
	r.current = nil
	isLong := title == "Commandstats" || title == "Latencystats" // They have a line for each command.
	for _, name := range r.wanted {
		if Is(name, Upper(title)) || Is(name, "ALL") || Is(name, "EVERYTHING") || Is(name, "DEFAULT") && !isLong {
			r.current = &section{title: title}
			r.sections = append(r.sections, r.current)
			return true
		}
	}
	return false
}

// Text adds a line to the current section.
func (r *Report) Text(name, value string) {
	if s := r.current; s != nil {
		s.text = append(s.text, name+":"+value+"\r\n"...)
	}
}

// Number is Text for a number.
func (r *Report) Number(name string, n int64) { r.Text(name, num.FormatInt(n)) }

// Size is Number, with a second line for people to read.
func (r *Report) Size(name string, bytes int64) {
	r.Number(name, bytes)
	r.Text(name+"_human", HumanSize(bytes))
}

// HumanSize writes bytes as INFO does: 320B, 1.50K.
func HumanSize(bytes int64) string {
	scaled, unit := float64(bytes), 0
	for ; scaled >= 1024 && unit < 5; unit++ {
		scaled /= 1024
	}
	return strconv.FormatFloat(scaled, 'f', 2*min(unit, 1), 64) + "BKMGTP"[unit:unit+1]
}

// String returns the whole text.
func (r *Report) String() (text string) {
	for i, s := range r.sections {
		if i > 0 {
			text += "\r\n"
		}
		text += "# " + s.title + "\r\n" + string(s.text)
	}
	return text
}
