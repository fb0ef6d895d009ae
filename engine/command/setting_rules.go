package command

import (
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/num"
)

// Rule is a Setting's Parse.
type Rule = func(value, current string) (string, error)

// AnyText takes every value.
func AnyText(value, _ string) (string, error) { return value, nil }

// YesOrNo takes those two words.
func YesOrNo(value, _ string) (string, error) {
	if value = num.BeforeNUL(value); !Is(value, "YES") && !Is(value, "NO") {
		return "", errors.New("argument must be 'yes' or 'no'")
	}
	return Lower(value), nil
}

// OneOf takes one of the words.
func OneOf(words ...string) Rule {
	return func(value, _ string) (string, error) {
		if value = Lower(num.BeforeNUL(value)); !slices.Contains(words, value) {
			return "", errors.New("argument(s) must be one of the following: " + strings.Join(words, ", "))
		}
		return value, nil
	}
}

// Between takes an integer in that range.
func Between(low, high int64) Rule {
	return func(value, _ string) (string, error) {
		n, ok := num.ParseInt(value)
		switch {
		case !ok:
			return "", errors.New("argument couldn't be parsed into an integer")
		case n < low || n > high:
			return "", rangeError(num.FormatInt(low), num.FormatInt(high))
		}
		return value, nil
	}
}

func rangeError(low, high string) error {
	return errors.New("argument must be between " + low + " and " + high + " inclusive")
}

// SizeBetween takes a size such as 100, 1k (1,000) or 2MB (2 × 1,024²), and keeps it in bytes.
func SizeBetween(low, high uint64) Rule {
	return func(value, _ string) (string, error) {
		value = num.BeforeNUL(value)
		unit := strings.TrimLeft(value, "0123456789")
		at := slices.Index([]string{"", "b", "k", "kb", "m", "mb", "g", "gb"}, Lower(unit))
		if at < 0 {
			return "", errors.New("argument must be a memory value")
		}
		n, _ := strconv.ParseUint(value[:len(value)-len(unit)], 10, 64) // No digits give 0, and too many the highest.
		excess, bytes := bits.Mul64(n, [...]uint64{1, 1, 1e3, 1 << 10, 1e6, 1 << 20, 1e9, 1 << 30}[at])
		if excess != 0 {
			bytes = math.MaxUint64
		}
		if bytes < low || bytes > high {
			return "", rangeError(strconv.FormatUint(low, 10), strconv.FormatUint(high, 10))
		}
		return strconv.FormatUint(bytes, 10), nil
	}
}
