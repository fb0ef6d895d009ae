package lua

import (
	"kvplay/engine/command"
	"kvplay/engine/store"
)

// state is the scripts and libraries of one engine. Snapshots hold their code only.
type state struct {
	store *store.Store
	// loaded are the scripts of SCRIPT LOAD, and evaluated those of EVAL, least recently used first.
	loaded, evaluated store.Dict[*script]
	libraries         libraries
	sandbox           *sandbox // nil until Lua first runs
}

func newState(s *store.Store) command.PackState { return &state{store: s} }

func (s *state) Empty() bool { return s.loaded.Len()+s.evaluated.Len()+len(s.libraries) == 0 }

func (s *state) Encode(w *store.Writer) {
	for _, scripts := range []*store.Dict[*script]{&s.loaded, &s.evaluated} {
		w.Count(scripts.Len())
		for _, script := range scripts.All() {
			w.String((*script).code)
		}
	}
	w.Strings(s.libraries.codes())
}

// DecodeFrom leaves out code that does not load, since the release that saved it may have had other rules.
func (s *state) DecodeFrom(r *store.Reader) {
	for _, scripts := range []*store.Dict[*script]{&s.loaded, &s.evaluated} {
		for _, code := range r.Strings() {
			if script, err := compileScript(code); err != nil {
				s.leaveOut("script", digest(code), code, err)
			} else if r.Require(s.findScript(script.sha) == nil) {
				s.keepScript(scripts, script)
			}
		}
	}
	for _, code := range r.Strings() {
		if loaded, err := s.loadLibraries(s.libraries, []string{code}, false); err != nil {
			name, _, _ := cutMetadata(code)
			s.leaveOut("library", name, code, err)
		} else {
			s.setLibraries(loaded)
		}
	}
}

func (s *state) leaveOut(kind, name, code string, why error) {
	s.store.LeftOut = append(s.store.LeftOut, store.Omission{Kind: kind, Name: name, Reason: why.Error(), Code: code})
}
