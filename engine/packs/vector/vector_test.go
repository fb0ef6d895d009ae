package vector

import (
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs/internal/single"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", Pack()) }

func start(options engine.Options) *engine.Client {
	options.Packs = []command.Pack{Pack()}
	return engine.New(options).Connect()
}

func draw(random *rand.Rand, dim int) []float32 {
	values := make([]float32, dim)
	for i := range values {
		values[i] = float32(random.NormFloat64())
	}
	return values
}

// withVector spells a command that has a vector between two runs of words.
func withVector(before []string, values []float32, after ...string) []string {
	words := append(slices.Clone(before), "VALUES", strconv.Itoa(len(values)))
	for _, x := range values {
		words = append(words, strconv.FormatFloat(float64(x), 'g', -1, 32))
	}
	return append(words, after...)
}

func cosine(a, b []float32) float64 {
	var ab, aa, bb float64
	for i := range a {
		x, y := float64(a[i]), float64(b[i])
		ab, aa, bb = ab+x*y, aa+x*x, bb+y*y
	}
	return ab / math.Sqrt(aa*bb)
}

func signs(values []float32) (out []float32) {
	for _, x := range values {
		out = append(out, float32(math.Copysign(1, float64(x))))
	}
	return out
}

func TestSearchAgreesWithPlainCosines(t *testing.T) {
	for option, tolerance := range map[string]float64{"NOQUANT": 1e-6, "Q8": 5e-3, "BIN": 1e-6} {
		random := rand.New(rand.NewPCG(1, 2))
		c, model := start(engine.Options{}), map[string][]float32{}
		for step := range 600 {
			if name := strconv.Itoa(random.IntN(150)); step%4 == 3 {
				delete(model, name)
				c.Do("VREM", "k", name)
			} else {
				model[name] = draw(random, 70)
				c.Do(withVector([]string{"VADD", "k"}, model[name], name, option, "SETATTR", strconv.Itoa(step<<(step%40)))...)
			}
		}
		target := draw(random, 70)
		found := c.Do(withVector([]string{"VSIM", "k"}, target, "COUNT", "999", "WITHSCORES")...).(reply.Map)
		if len(found) != 2*len(model) || len(c.Do("VRANGE", "k", "-", "+").(reply.Array)) != len(model) {
			t.Fatalf("%s: found %d of %d elements", option, len(found)/2, len(model))
		}
		previous := 1.0
		for pair := range slices.Chunk(found, 2) {
			a, b, score := target, model[string(pair[0].(reply.Bulk))], float64(pair[1].(reply.Double))
			if option == "BIN" {
				a, b = signs(a), signs(b)
			}
			if want := (1 + cosine(a, b)) / 2; score > previous || math.Abs(score-want) > tolerance {
				t.Errorf("%s: %v scores %v after %v, want %v", option, pair[0], score, previous, want)
			}
			previous = score
		}
		// A copy counts its size afresh, so it shows any drift in the running count.
		if c.Do("COPY", "k", "c"); c.Do("MEMORY", "USAGE", "k") != c.Do("MEMORY", "USAGE", "c") {
			t.Errorf("%s: the size has drifted", option)
		}
	}
}

func TestProjectionKeepsLengthsAndAngles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for seed := range uint64(20) {
		a, b := draw(random, 600), draw(random, 600)
		copy(b, a[:seed*30])
		x, y := project(a, 200, seed), project(b, 200, seed)
		if stretch := single.Length(x) / single.Length(a); stretch < 0.8 || stretch > 1.2 || math.Abs(cosine(x, y)-cosine(a, b)) > 0.25 {
			t.Errorf("seed %d: stretched by %v, and cosine %v became %v", seed, stretch, cosine(a, b), cosine(x, y))
		}
	}
}

func TestProjectionFollowsTheSeedAndSurvivesDump(t *testing.T) {
	add := func(c *engine.Client, key, name string) reply.Value {
		c.Do("VADD", key, "REDUCE", "2", "VALUES", "3", "1", "2", "3", name)
		return c.Do("VEMB", key, name)
	}
	c := start(engine.Options{Seed: 1})
	want := add(c, "k", "a")
	c.Do("RESTORE", "again", "0", string(c.Do("DUMP", "k").(reply.Bulk)))
	if !reflect.DeepEqual(add(c, "again", "b"), want) || !reflect.DeepEqual(add(start(engine.Options{Seed: 1}), "k", "a"), want) {
		t.Error("the same seed should give the same projection")
	}
	if reflect.DeepEqual(add(start(engine.Options{Seed: 2}), "k", "a"), want) {
		t.Error("another seed should give another projection")
	}
}

func TestLimits(t *testing.T) {
	ones := slices.Repeat([]float32{1}, maxDim+1)
	for want, words := range map[error][]string{
		command.ErrOOM:                withVector([]string{"VADD", "k"}, ones[1:], "e", "NOQUANT"),
		errVector:                     withVector([]string{"VADD", "k"}, ones, "e"),
		checkProjection(maxDim, 2000): withVector([]string{"VADD", "k", "REDUCE", "2000"}, ones[1:], "e"),
	} {
		c := start(engine.Options{})
		if reply.Fail(want) == command.ErrOOM {
			c.Do("CONFIG", "SET", "maxmemory", "200000")
		}
		if got := c.Do(words...); got != reply.Fail(want) || c.Do("DBSIZE") != reply.Int(0) {
			t.Errorf("got %v, want %v and no key", got, want)
		}
	}
}

func TestBytesIsNearTheHeap(t *testing.T) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	c, before := start(engine.Options{}), heap()
	for i := range 30_000 {
		c.Do("VADD", "k", "VALUES", "3", "1", "2", "3", strconv.Itoa(i))
	}
	if ratio := (heap() - before) / float64(c.Do("MEMORY", "USAGE", "k").(reply.Int)); ratio < 0.5 || ratio > 2 {
		t.Errorf("the heap is %v times the count", ratio)
	}
}

func FuzzDecode(f *testing.F) {
	for q := range noQuantization + 1 {
		s := Set{shape: shape{format: format{q, 2}, links: defaultLinks}}
		s.put("a", s.embed([]float32{1, -2}))
		var w store.Writer
		s.Encode(&w)
		f.Add(w.Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r := store.Reader{Data: data}
		s := decodeSet(&r).(*Set)
		if r.Err != nil {
			return
		}
		for _, name := range s.Members() {
			target := parseTarget(&command.Parser{Rest: []string{"ELE", name}}, s)
			if found, _ := (search{count: math.MaxInt64, epsilon: 1}).nearest(s, target); len(found) != s.Len() {
				t.Errorf("%q is within range of %d of %d elements", name, len(found), s.Len())
			}
		}
	})
}

func BenchmarkSearch(b *testing.B) {
	random, c := rand.New(rand.NewPCG(1, 2)), start(engine.Options{})
	for i := range 10_000 {
		c.Do(withVector([]string{"VADD", "k"}, draw(random, 300), strconv.Itoa(i))...)
	}
	for b.Loop() {
		c.Do("VSIM", "k", "ELE", "0")
	}
}
