package page

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Text is a file as lines. It keeps how they were saved, so that Bytes changes only what was edited.
type Text struct {
	Lines []Line
	// LegacyLine is the number of the first line that was read as Windows-1252, or 0.
	LegacyLine int

	mark  []byte
	order binary.AppendByteOrder // nil unless the file is UTF-16
}

// Line is one line of a Text.
type Line struct {
	Text string
	End  string // "\n", "\r\n" or "\r"; "" for the last line
	// legacy holds the bytes of a line that is not UTF-8.
	legacy []byte
}

// Decode reads UTF-8, UTF-16 and Windows-1252, with any line endings.
func Decode(data []byte) (*Text, error) {
	t := &Text{}
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(data, []byte(mark)) {
			t.mark = []byte(mark)
		}
	}
	body := data[len(t.mark):]
	var err error
	switch even, odd := countNULs(body); {
	case string(t.mark) == "\xff\xfe" || t.mark == nil && odd > 2*even && odd > len(body)/16:
		t.order = binary.LittleEndian
		body, err = fromUTF16(body, binary.LittleEndian)
	case string(t.mark) == "\xfe\xff" || t.mark == nil && even > 2*odd && even > len(body)/16:
		t.order = binary.BigEndian
		body, err = fromUTF16(body, binary.BigEndian)
	}
	if before, _, found := bytes.Cut(body, []byte{0}); found {
		return nil, errorAt(1+bytes.Count(before, []byte("\n")), "holds a NUL byte, so it is UTF-32, damaged or not text; save it as UTF-8")
	}
	t.split(string(body))
	return t, err
}

func countNULs(data []byte) (even, odd int) {
	if bytes.IndexByte(data, 0) < 0 {
		return 0, 0
	}
	for i, b := range data {
		if b == 0 {
			even, odd = even+1-i%2, odd+i%2
		}
	}
	return even, odd
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text := string(utf16.Decode(units))
	if !bytes.Equal(toUTF16(text, order.(binary.AppendByteOrder)), data) {
		return nil, errors.New("is UTF-16 that is cut short or damaged; save it as UTF-8")
	}
	return []byte(text), nil
}

func toUTF16(text string, order binary.AppendByteOrder) []byte {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func (t *Text) split(body string) {
	t.Lines = make([]Line, 0, strings.Count(body, "\n")+1)
	for more := true; more; {
		line := firstLine(body)
		body, more = body[len(line.Text)+len(line.End):], line.End != ""
		if !utf8.ValidString(line.Text) {
			line.legacy = []byte(line.Text)
			line.Text, _ = charmap.Windows1252.NewDecoder().String(line.Text) // Every byte has a meaning.
			t.LegacyLine = cmp.Or(t.LegacyLine, len(t.Lines)+1)
		}
		t.Lines = append(t.Lines, line)
	}
}

func firstLine(text string) Line {
	for i := range len(text) {
		if text[i] != '\r' && text[i] != '\n' {
			continue
		}
		if strings.HasPrefix(text[i:], "\r\n") {
			return Line{Text: text[:i], End: "\r\n"}
		}
		return Line{Text: text[:i], End: text[i : i+1]}
	}
	return Line{Text: text}
}

// NewLine makes a line to put into the text, in its encoding.
func (t *Text) NewLine(text, end string) (Line, error) {
	line := Line{Text: text, End: end}
	if !utf8.ValidString(text) {
		return line, fmt.Errorf("%q is not text", text)
	}
	if t.LegacyLine != 0 {
		var err error
		if line.legacy, err = charmap.Windows1252.NewEncoder().Bytes([]byte(text)); err != nil {
			return line, fmt.Errorf("Windows-1252 cannot hold %q; save the file as UTF-8", text)
		}
	}
	return line, nil
}

// Bytes is the inverse of Decode.
func (t *Text) Bytes() []byte {
	var body []byte
	for _, line := range t.Lines {
		if line.legacy != nil {
			body = append(body, line.legacy...)
		} else {
			body = append(body, line.Text...)
		}
		body = append(body, line.End...)
	}
	if t.order != nil {
		body = toUTF16(string(body), t.order)
	}
	return append(bytes.Clone(t.mark), body...)
}
