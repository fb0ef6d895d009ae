package stdlib

import (
	"math"
	"math/rand/v2"

	"kvplay/engine/packs/lua/vm"
)

func unary(f func(float64) float64) vm.Native {
	return func(t *vm.Thread) int { return t.Return(vm.Number(f(t.Number(1)))) }
}

func binary(f func(x, y float64) float64) vm.Native {
	return func(t *vm.Thread) int { return t.Return(vm.Number(f(t.Number(1), t.Number(2)))) }
}

func mathLibrary(t *vm.Thread, g *generator) *vm.Table {
	const degree = math.Pi / 180
	library := t.Library(vm.Natives{
		{"abs", unary(math.Abs)}, {"ceil", unary(math.Ceil)}, {"floor", unary(math.Floor)}, {"sqrt", unary(math.Sqrt)},
		{"exp", unary(math.Exp)}, {"log", unary(math.Log)}, {"log10", unary(log10)}, {"pow", binary(math.Pow)},
		{"sin", unary(math.Sin)}, {"cos", unary(math.Cos)}, {"tan", unary(math.Tan)},
		{"asin", unary(math.Asin)}, {"acos", unary(math.Acos)}, {"atan", unary(math.Atan)}, {"atan2", binary(math.Atan2)},
		{"sinh", unary(math.Sinh)}, {"cosh", unary(math.Cosh)}, {"tanh", unary(math.Tanh)},
		{"deg", unary(func(x float64) float64 { return x / degree })},
		{"rad", unary(func(x float64) float64 { return x * degree })},
		{"fmod", fmod}, {"mod", fmod}, {"modf", modf}, {"frexp", frexp},
		{"ldexp", func(t *vm.Thread) int { return t.Return(vm.Number(math.Ldexp(t.Number(1), t.Int(2)))) }},
		{"min", extreme(-1)}, {"max", extreme(1)},
		{"random", g.random}, {"randomseed", g.randomseed},
	})
	t.Override(library, "pi", vm.Number(math.Pi))
	t.Override(library, "huge", vm.Number(math.Inf(1)))
	return library
}

// log10 is exact for powers of ten, as C's is and Go's is not.
func log10(x float64) float64 {
	result := math.Log10(x)
	if whole := math.Round(result); math.Abs(whole) <= 22 && math.Pow10(int(whole)) == x {
		return whole
	}
	return result
}

func fmod(t *vm.Thread) int {
	x, y := t.Number(1), t.Number(2)
	_, high := math.Frexp(x)
	_, low := math.Frexp(y)
	t.Spend(max(0, high-low)) // Go's Mod takes a turn for each bit between them.
	return t.Return(vm.Number(math.Mod(x, y)))
}

func modf(t *vm.Thread) int {
	whole, fraction := math.Modf(t.Number(1))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return t.Return(vm.Number(whole), vm.Number(fraction))
}

func frexp(t *vm.Thread) int {
	fraction, exponent := math.Frexp(t.Number(1))
	return t.Return(vm.Number(fraction), vm.Number(exponent))
}

func extreme(sign float64) vm.Native {
	return func(t *vm.Thread) int {
		best := t.Number(1)
		for i := 2; i <= t.Count(); i++ {
			if x := t.Number(i); x*sign > best*sign {
				best = x
			}
		}
		return t.Return(vm.Number(best))
	}
}

// generator is POSIX's lrand48, so that after math.randomseed the numbers are a server's.
type generator struct {
	source *rand.Rand
	state  uint64
	seeded bool
}

func (g *generator) seed(n uint32) { g.state, g.seeded = uint64(n)<<16|0x330e, true }

func (g *generator) randomseed(t *vm.Thread) int {
	g.seed(uint32(t.Int(1)))
	return 0
}

func (g *generator) random(t *vm.Thread) int {
	if !g.seeded {
		g.seed(g.source.Uint32())
	}
	g.state = (g.state*0x5deece66d + 0xb) & (1<<48 - 1)
	fraction := float64(g.state>>17%math.MaxInt32) / math.MaxInt32
	low := 1
	switch t.Count() {
	case 0:
		return t.Return(vm.Number(fraction))
	case 1:
	case 2:
		low = int(int32(t.Int(1)))
	default:
		t.Fail("wrong number of arguments")
	}
	high := int(int32(t.Int(t.Count())))
	if low > high {
		t.FailArg(t.Count(), "interval is empty")
	}
	return t.Return(vm.Number(math.Floor(fraction*float64(high-low+1)) + float64(low)))
}
