package command

import (
	"math"
	"slices"
	"strconv"

	"kvplay/engine/store"
)

// Setting is one parameter of CONFIG.
type Setting struct {
	Name, Alias string // in lower case; most have no alias
	Default     string
	// Parse returns a value in the form in which it is kept, or says why it cannot be. It must
	// take what it has returned. current is the value so far. If Parse is nil, none can be set.
	Parse Rule
	// Show, if set, turns the value into what CONFIG GET reports.
	Show func(value string) string

	Inert     bool // means nothing in a tab, and is only kept and reported
	Hidden    bool // no pattern finds it
	Protected bool // cannot be set since it names a file, which Redis words in its own way
	NeedsPack bool // cannot leave its default unless a pack watches it
}

// Settings is an engine's table of settings, with their values.
type Settings struct {
	// Builtin lists the core's. It is called when they are first needed, which is seldom.
	// Engines may share the slice.
	Builtin func() []Setting

	all      []Setting
	changed  store.Dict[struct{}] // the names in values, in a fixed order
	values   map[string]string    // those that are not at their default
	watchers []watcher
}

type watcher struct {
	name  string
	apply func(value string)
}

// Add adds a pack's settings.
func (s *Settings) Add(settings ...Setting) { s.all = append(s.all, settings...) }

// Watch has apply called whenever the setting is set. That includes the restoring of a
// snapshot, after its keys and before the packs' state.
func (s *Settings) Watch(name string, apply func(value string)) {
	s.watchers = append(s.watchers, watcher{name, apply})
}

// WatchInt is Watch for a number, which it copies to a variable.
func (s *Settings) WatchInt(name string, to *int64) {
	s.Watch(name, func(string) { *to = s.Int(name) })
}

// All lists the settings.
func (s *Settings) All() []Setting {
	if s.Builtin != nil {
		s.all, s.Builtin = append(slices.Clip(s.Builtin()), s.all...), nil
	}
	return s.all
}

// Find returns the setting with that name or alias in any case, or nil.
func (s *Settings) Find(name string) *Setting {
	all := s.All()
	for i := range all {
		if found := &all[i]; sameName(name, found.Name) || found.Alias != "" && sameName(name, found.Alias) {
			return found
		}
	}
	return nil
}

func sameName(typed, name string) bool { return len(typed) == len(name) && Lower(typed) == name }

// Get returns the value of the setting with that Name.
func (s *Settings) Get(name string) string {
	if value, found := s.values[name]; found {
		return value
	}
	return s.Find(name).Default
}

// Int is Get for a number. One that is too large gives math.MaxInt64.
func (s *Settings) Int(name string) int64 {
	n, err := strconv.ParseInt(s.Get(name), 10, 64)
	if err != nil {
		return math.MaxInt64
	}
	return n
}

// LacksPack reports whether that value would need a pack that the engine does not have.
func (s *Settings) LacksPack(setting *Setting, value string) bool {
	for _, w := range s.watchers {
		if w.name == setting.Name {
			return false
		}
	}
	return setting.NeedsPack && value != setting.Default
}

// Set stores a value that Parse has returned, and tells the watchers.
func (s *Settings) Set(setting *Setting, value string) {
	if s.values == nil {
		s.values = map[string]string{}
	}
	s.changed.Put(setting.Name)
	if s.values[setting.Name] = value; value == setting.Default {
		s.changed.Delete(setting.Name)
		delete(s.values, setting.Name)
	}
	for _, w := range s.watchers {
		if w.name == setting.Name {
			w.apply(value)
		}
	}
}

// Encode writes the settings that are not at their default.
func (s *Settings) Encode(w *store.Writer) {
	w.Count(s.changed.Len())
	for _, name := range s.changed.Keys() {
		w.String(name)
		w.String(s.values[name])
	}
}

// DecodeFrom reads what Encode wrote.
func (s *Settings) DecodeFrom(r *store.Reader) {
	for range r.Each() {
		s.Restore(r, r.String(), r.String())
	}
}

// Restore sets a value that was read from r, or fails r.
func (s *Settings) Restore(r *store.Reader, name, value string) {
	setting := s.Find(name)
	if setting == nil || s.LacksPack(setting, value) {
		r.Fail(store.ErrUnknownType)
	} else if r.Require(setting.Parse != nil) {
		if parsed, err := setting.Parse(value, setting.Default); r.Require(err == nil) {
			s.Set(setting, parsed)
		}
	}
}
