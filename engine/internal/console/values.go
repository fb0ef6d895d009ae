package console

import (
	"strings"
	"unicode/utf8"

	"kvplay/engine/cmdline"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// This file explains replies by the data behind them.

// kinds has, for each name that TYPE gives, what to call it and how to read it. The key goes after the first word.
var kinds = [...]struct{ name, called, reader string }{
	{"string", "a string", "GET"},
	{"list", "a list", "LRANGE 0 -1"},
	{"hash", "a hash", "HGETALL"},
	{"set", "a set", "SMEMBERS"},
	{"zset", "a sorted set", "ZRANGE 0 -1 WITHSCORES"},
	{"stream", "a stream", "XRANGE - +"},
	{"array", "an array", "ARGETRANGE 0 9"},
	{"vectorset", "a vector set", "VINFO"},
	{"ReJSON-RL", "a JSON document", "JSON.GET"},
	{"TSDB-TYPE", "a time series", "TS.RANGE - +"},
	{"MBbloom--", "a Bloom filter", "BF.INFO"},
	{"MBbloomCF", "a cuckoo filter", "CF.INFO"},
	{"CMSk-TYPE", "a count-min sketch", "CMS.INFO"},
	{"TopK-TYPE", "a top-k", "TOPK.LIST"},
	{"TDIS-TYPE", "a t-digest", "TDIGEST.INFO"},
	{"trietype0", "a dictionary of suggestions", "FT.SUGLEN"},
}

// wrongType names the last key that is not of the command's own kind, since a first may be only a destination.
func (c *Console) wrongType(l *Line) (advice Advice) {
	if l.Err != nil || !l.failedWith("WRONGTYPE Operation", "wrong Redis type") {
		return advice
	}
	keys, _ := l.Spec.Keys.In(l.Words)
	for _, key := range keys {
		value := l.DB.Peek(key)
		for _, kind := range kinds {
			if value == nil || value.Type() != kind.name {
				continue
			}
			words := strings.Split(kind.reader, " ")
			if reader := c.table.Find(words[0]); reader != nil && (reader.Group != l.Spec.Group || advice.Note == "") {
				advice.Note = "The key " + shown(key) + " holds " + kind.called + ", which " + words[0] + " reads."
				advice.Fix = l.with(append([]string{words[0], key}, words[1:]...)...)
			}
		}
	}
	return advice
}

// notANumber explains INCR and its kin on a value that they cannot count with.
func (c *Console) notANumber(l *Line) Advice {
	if l.Err != nil || !l.failedWith("not an integer", "not a valid float", "not a float") {
		return Advice{}
	}
	name, inHash := strings.CutPrefix(l.Spec.Name, "H")
	if !strings.HasPrefix(name, "INCRBY") && name != "INCR" && !strings.HasPrefix(name, "DECR") {
		return Advice{}
	}
	read, byFloat, step := []string{"GET", l.Words[1]}, "INCRBYFLOAT", "1"
	if inHash {
		read, byFloat = []string{"HGET", l.Words[1], l.Words[2]}, "HINCRBYFLOAT"
	}
	if len(l.Words) > len(read) {
		step = l.Words[len(read)]
	}
	held, exists := c.Look(Question{DB: l.DB.Index, Words: read}).(reply.Bulk)
	switch {
	case !isNumber(step):
		return Advice{}
	case exists && !isNumber(string(held)):
		return Advice{
			Note: shown(read[len(read)-1]) + " holds the text " + shown(string(held)) + ", and " + l.Spec.Name + " counts only with numbers.",
			Fix:  l.with(read...),
		}
	case !strings.Contains(step+string(held), ".") || l.Spec.Name == byFloat:
		return Advice{}
	case name[0] == 'D':
		amount, _ := num.ParseFloat(step)
		step = num.FormatFloat(-amount)
	}
	read[0] = byFloat
	return Advice{Note: l.Spec.Name + " counts in whole numbers. " + byFloat + " takes fractions.", Fix: l.with(append(read, step)...)}
}

// decodedNote spells out the strings of a reply that redis-cli prints as escaped UTF-8.
func decodedNote(output string) string {
	const searched, most, chars = 16 << 10, 10, 200
	output = output[:min(len(output), searched)]
	if !strings.Contains(output, `\x`) {
		return ""
	}
	var texts []string
	for _, line := range strings.Split(output, "\n") {
		words, _ := cmdline.Split(line[max(0, strings.IndexByte(line, '"')):])
		for _, word := range words {
			if isText(word) && strings.ContainsFunc(word, isBeyondASCII) && !strings.Contains(line, word) {
				texts = append(texts, shortened(word, chars))
			}
		}
	}
	if len(texts) == 0 {
		return ""
	}
	if len(texts) > most {
		texts = append(texts[:most], "…")
	}
	return "As UTF-8 text: " + strings.Join(texts, " · ")
}

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// isText is true of UTF-8 that has no control character but line breaks and tabs.
func isText(s string) bool {
	for _, r := range s {
		if r < ' ' && r != '\n' && r != '\t' || r >= 0x7f && r < 0xa0 || r == utf8.RuneError {
			return false
		}
	}
	return true
}
