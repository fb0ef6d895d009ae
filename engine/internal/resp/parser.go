// Package resp reads the commands in the bytes that a Redis client sends, however they are
// cut into pieces. It may import ascii, cmdline, command, num and reply.
package resp

import (
	"bytes"
	"math"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// maxLine bounds an inline command, and a line that gives a length.
const maxLine = 64 << 10

// A client that has yet to log in may send only so much.
const (
	maxStrangerWords = 10
	maxStrangerBytes = 16 << 10
)

// Parser holds the part of a command that has come so far. It takes memory only for bytes
// that have arrived, whatever lengths they announce. The zero value is ready to use.
type Parser struct {
	// IsStranger, if set, reports whether the client has yet to log in.
	IsStranger func() bool

	words   []string
	name    string // of the last command, which the next is likely to share
	missing int    // words that the command still lacks
	weight  int    // of the words so far, as the engine counts
	inWord  bool   // the next bytes are a word of size bytes, and not a line
	size    int
	piece   []byte // the start of the line or the word
	endless bool   // the line has a NUL
	skip    int    // bytes of a line ending still to come, which Redis does not look at
}

// Next reads data up to the end of one command, and returns what is left. words is nil if
// the command needs more bytes, and is good until the next call. After an error, which is
// ready to be a reply, the connection must close.
func (p *Parser) Next(data []byte) (words []string, rest []byte, err error) {
	if p.missing == 0 && p.skip == 0 {
		p.forget()
	}
	for len(data) > 0 && err == nil {
		switch {
		case p.skip > 0:
			skipped := min(p.skip, len(data))
			data, p.skip = data[skipped:], p.skip-skipped
		case p.inWord:
			data = p.readWord(data)
		default:
			if short := p.readShortWords(data); len(short) < len(data) {
				data = short
			} else {
				data, err = p.readLine(data)
			}
		}
		if p.missing == 0 && p.skip == 0 && len(p.words) > 0 {
			return p.words, data, nil
		}
	}
	return nil, data, err
}

// forget drops the last command, and keeps its slice if that is small.
func (p *Parser) forget() {
	clear(p.words)
	if cap(p.words) > 64 {
		p.words = nil
	}
	p.words, p.weight = p.words[:0], 0
}

// readShortWords is a quicker way through the usual case: sound words that have arrived whole.
func (p *Parser) readShortWords(data []byte) (rest []byte) {
	const maxDigits = 4
	for p.missing > 0 && len(p.piece) == 0 && len(data) > 1 && data[0] == '$' {
		size, at := 0, 1
		for ; at <= maxDigits && at < len(data) && ascii.IsDigit(data[at]); at++ {
			size = 10*size + int(data[at]-'0')
		}
		start, weight := at+len("\r\n"), p.weight+cmdline.WordBytes+size
		end := start + size + len("\r\n")
		if at == 1 || data[1] == '0' || end > len(data) || data[at] != '\r' || weight > cmdline.MaxWeight {
			break
		}
		if word := data[start : start+size]; len(p.words) > 0 {
			p.words = append(p.words, string(word))
		} else {
			if p.name != string(word) {
				p.name = string(word)
			}
			p.words = append(p.words, p.name)
		}
		data, p.missing, p.weight = data[end:], p.missing-1, weight
	}
	return data
}

func (p *Parser) readWord(data []byte) (rest []byte) {
	taken := min(len(data), p.size-len(p.piece))
	word := data[:taken]
	if taken < p.size {
		if needed := len(p.piece) + taken; needed > cap(p.piece) {
			p.piece = append(make([]byte, 0, min(4*needed, p.size)), p.piece...)
		}
		if p.piece = append(p.piece, word...); len(p.piece) < p.size {
			return nil
		}
		word, p.piece = p.piece, nil
	}
	p.words = append(p.words, string(word))
	p.inWord, p.missing, p.skip = false, p.missing-1, len("\r\n")
	return data[taken:]
}

// readLine reads a command's number of words, a word's length or an inline command.
func (p *Parser) readLine(data []byte) (rest []byte, err error) {
	first := data[0]
	if len(p.piece) > 0 {
		first = p.piece[0]
	}
	ending, tooBig := byte('\n'), "too big inline request"
	if p.missing > 0 {
		ending, tooBig = '\r', "too big bulk count string"
	} else if first == '*' {
		ending, tooBig = '\r', "too big mbulk count string"
	}
	end := 0
	for end < len(data) && data[end] != ending {
		end++
	}
	// Redis looks no further than a NUL, so such a line never ends, and a client that is out of step is dropped.
	if p.endless = p.endless || ending == '\n' && bytes.IndexByte(data[:end], 0) >= 0; p.endless {
		end = len(data)
	}
	if len(p.piece)+end > maxLine {
		return nil, protocolError(tooBig)
	}
	line := data[:end]
	if end == len(data) || len(p.piece) > 0 {
		if p.piece = append(p.piece, line...); end == len(data) {
			return nil, nil
		}
		line, p.piece = p.piece, nil
	}
	switch {
	case ending == '\n':
		err = p.inline(line)
	case p.missing == 0:
		err = p.startCommand(line[1:])
	case first != '$':
		err = protocolError("expected '$', got '" + string([]byte{first}) + "'")
	default:
		err = p.startWord(line[1:])
	}
	return data[end+1:], err
}

func (p *Parser) inline(line []byte) (err error) {
	if p.words, err = cmdline.Split(string(line)); err != nil {
		return protocolError("unbalanced quotes in request")
	}
	return nil
}

func (p *Parser) startCommand(digits []byte) error {
	count, ok := num.ParseInt(string(digits))
	switch {
	case !ok || count > math.MaxInt32:
		return protocolError("invalid multibulk length")
	case count > maxStrangerWords && p.fromStranger():
		return protocolError("unauthenticated multibulk length")
	}
	p.missing, p.skip = int(max(count, 0)), len("\n")
	return nil
}

func (p *Parser) startWord(digits []byte) error {
	size, ok := num.ParseInt(string(digits))
	switch {
	case !ok || size < 0 || size > command.MaxValue:
		return protocolError("invalid bulk length")
	case size > maxStrangerBytes && p.fromStranger():
		return protocolError("unauthenticated bulk length")
	}
	if p.weight += cmdline.WordBytes + int(size); p.weight > cmdline.MaxWeight {
		return protocolError("the command exceeds the playground's limit of 128 MiB")
	}
	p.inWord, p.size, p.skip = true, int(size), len("\n")
	return nil
}

func (p *Parser) fromStranger() bool { return p.IsStranger != nil && p.IsStranger() }

func protocolError(what string) error { return reply.Error("ERR Protocol error: " + what) }
