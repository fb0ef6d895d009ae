package server

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
)

// Each of these rules serves one or two of the settings.

func anySize(value, _ string) (string, error) {
	return command.SizeBetween(0, math.MaxUint64)(value, "")
}

// frequency takes any rate, and keeps the nearest that Redis would run at.
func frequency(value, _ string) (string, error) {
	value, err := command.Between(0, math.MaxInt32)(value, "")
	n, _ := num.ParseInt(value)
	return num.FormatInt(min(max(n, 1), 500)), err
}

func sizeOrShare(value, _ string) (string, error) {
	digits, isShare := strings.CutSuffix(value, "%")
	switch n, ok := num.ParseInt(digits); {
	case isShare && ok && n > 100:
		return "", errors.New("percentage argument must be less or equal to 100")
	case isShare && ok && n > 0:
		return value, nil
	case isShare && ok && n == 0:
		return "0", nil
	}
	if size, err := anySize(value, ""); err == nil {
		return size, nil
	}
	return "", errors.New("argument must be a memory or percent value")
}

// wordsOf splits a value at each space. An empty one has no words.
func wordsOf(value string) []string {
	if value == "" {
		return nil
	}
	return strings.Split(value, " ")
}

// tidyInt rewrites a word such as "05" in place, and reports whether it is an integer in the range.
func tidyInt(word *string, low, high int64) bool {
	n, err := strconv.ParseInt(*word, 10, 64)
	*word = num.FormatInt(n)
	return err == nil && n >= low && n <= high
}

// savePoints takes pairs of seconds and changes.
func savePoints(value, _ string) (string, error) {
	words := wordsOf(value)
	for i := range words {
		if len(words)%2 != 0 || !tidyInt(&words[i], int64(1-i%2), math.MaxInt64) {
			return "", errors.New("Invalid save parameters")
		}
	}
	return strings.Join(words, " "), nil
}

func shutdownOptions(value, _ string) (string, error) {
	known, given := []string{"default", "save", "nosave", "now", "force"}, strings.Split(command.Lower(value), " ")
	for _, word := range given {
		if _, err := command.OneOf(known...)(word, ""); err != nil {
			return "", err
		}
	}
	if slices.Contains(given, "save") && slices.Contains(given, "nosave") {
		return "", errors.New("shutdown options SAVE and NOSAVE can't be used simultaneously")
	}
	var kept []string
	for _, word := range known[1:] {
		if slices.Contains(given, word) {
			kept = append(kept, word)
		}
	}
	if kept == nil {
		return "default", nil
	}
	return strings.Join(kept, " "), nil
}

// bufferLimits takes a class of clients, two sizes and seconds, and leaves other classes as they are.
func bufferLimits(value, current string) (string, error) {
	words, limits := wordsOf(command.Lower(value)), wordsOf(current)
	if len(words)%4 != 0 {
		return "", errors.New("Wrong number of arguments in buffer limit configuration.")
	}
	for ; len(words) > 0; words = words[4:] {
		if words[0] == "replica" {
			words[0] = "slave"
		}
		class := slices.Index([]string{"normal", "slave", "pubsub"}, words[0])
		if class < 0 {
			return "", errors.New("Invalid client class specified in buffer limit configuration.")
		}
		hard, hardErr := anySize(words[1], "")
		soft, softErr := anySize(words[2], "")
		if hardErr != nil || softErr != nil || !tidyInt(&words[3], 0, math.MaxInt64) {
			return "", errors.New("Error in hard, soft or soft_seconds setting in buffer limit configuration.")
		}
		copy(limits[4*class+1:], []string{hard, soft, words[3]})
	}
	return strings.Join(limits, " "), nil
}

func oomScores(value, _ string) (string, error) {
	words := wordsOf(value)
	if len(words) != 3 {
		return "", errors.New("wrong number of arguments")
	}
	for i := range words {
		if !tidyInt(&words[i], -2000, 2000) {
			return "", errors.New("Invalid oom-score-adj-values, elements must be between -2000 and 2000.")
		}
	}
	return strings.Join(words, " "), nil
}

func percentiles(value, _ string) (string, error) {
	words := wordsOf(value)
	for i, word := range words {
		f, ok := num.ParseFloat(word)
		if !ok {
			return "", errors.New("Invalid latency-tracking-info-percentiles parameters")
		}
		if f < 0 || f > 100 {
			return "", errors.New("latency-tracking-info-percentiles parameters should sit between [0.0,100.0]")
		}
		words[i] = strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(f, 'f', 6, 64), "0"), ".")
	}
	return strings.Join(words, " "), nil
}
