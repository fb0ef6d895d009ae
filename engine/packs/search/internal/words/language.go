package words

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/arabic"
	"github.com/blevesearch/snowballstem/danish"
	"github.com/blevesearch/snowballstem/dutch"
	"github.com/blevesearch/snowballstem/english"
	"github.com/blevesearch/snowballstem/finnish"
	"github.com/blevesearch/snowballstem/french"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/hungarian"
	"github.com/blevesearch/snowballstem/irish"
	"github.com/blevesearch/snowballstem/italian"
	"github.com/blevesearch/snowballstem/norwegian"
	"github.com/blevesearch/snowballstem/portuguese"
	"github.com/blevesearch/snowballstem/romanian"
	"github.com/blevesearch/snowballstem/russian"
	"github.com/blevesearch/snowballstem/spanish"
	"github.com/blevesearch/snowballstem/swedish"
)

// Language is a language that has a stemmer.
type Language struct {
	Name string
	stem func(*snowballstem.Env) bool
}

// English is the language of an index that names none.
var English = &Language{"english", english.Stem}

var languages = []*Language{
	English,
	{"arabic", arabic.Stem},
	{"danish", danish.Stem},
	{"dutch", dutch.Stem},
	{"finnish", finnish.Stem},
	{"french", french.Stem},
	{"german", german.Stem},
	{"hungarian", hungarian.Stem},
	{"irish", irish.Stem},
	{"italian", italian.Stem},
	{"norwegian", norwegian.Stem},
	{"portuguese", portuguese.Stem},
	{"romanian", romanian.Stem},
	{"russian", russian.Stem},
	{"spanish", spanish.Stem},
	{"swedish", swedish.Stem},
}

// leftOut are the languages that a server has besides.
var leftOut = strings.Fields("armenian basque catalan chinese greek hindi indonesian lithuanian malay nepali serbian tagalog tamil turkish yiddish")

// FindLanguage returns the language of that name, in any case. Its error is unknown for
// one that no server has either.
func FindLanguage(name string, unknown error) (*Language, error) {
	name = Fold(name)
	for _, language := range languages {
		if language.Name == name {
			return language, nil
		}
	}
	if slices.Contains(leftOut, name) {
		return English, errors.New("ERR the language '" + name + "' is not available in a browser playground")
	}
	return English, unknown
}

// maxStemmed is longer than any real word. A stemmer copies the word at each change.
const maxStemmed = 128

// Stem returns the stem of a Normal word.
func (l *Language) Stem(word string) string {
	if len(word) > maxStemmed || !utf8.ValidString(word) {
		return word
	}
	env := snowballstem.NewEnv(word)
	l.stem(env)
	return env.Current()
}
