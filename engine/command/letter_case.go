package command

// Is reports whether arg is the upper-case keyword, in any ASCII case.
func Is(arg, keyword string) bool {
	if len(arg) != len(keyword) {
		return false
	}
	for i := range len(arg) {
		if upperByte(arg[i]) != keyword[i] {
			return false
		}
	}
	return true
}

// Upper maps ASCII letters to upper case. Unlike strings.ToUpper it leaves other bytes alone.
//
//go:noinline
func Upper(s string) string { return swapCase(s, 'a') }

// Lower maps ASCII letters to lower case.
//
//go:noinline
func Lower(s string) string { return swapCase(s, 'A') }

func swapCase(s string, a byte) string {
	var out []byte
	for i := range len(s) {
		if s[i]-a < 26 {
			if out == nil {
				out = []byte(s)
			}
			out[i] ^= 'a' - 'A'
		}
	}
	if out == nil {
		return s
	}
	return string(out)
}

func upperByte(b byte) byte {
	if b-'a' < 26 {
		return b - ('a' - 'A')
	}
	return b
}
