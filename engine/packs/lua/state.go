package lua

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/internal/sha"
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

// Report implements command.Reporter.
func (s *state) Report(r *command.Report) {
	r.Section("Memory")
	r.Number("number_of_cached_scripts", int64(s.loaded.Len()+s.evaluated.Len()))
	r.Number("number_of_functions", int64(len(s.libraries.callbacks())))
	r.Number("number_of_libraries", int64(len(s.libraries)))
}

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
		for range r.EachOf(codeBytes) {
			code := r.String()
			if script, err := compileScript(code); err != nil {
				s.leaveOut(r, store.Omission{Kind: "script", Name: sha.Hex1(code), Reason: err.Error(), Code: code})
			} else if r.Require(s.findScript(script.sha) == nil) && r.Hold(script.compiled.Bytes()-codeBytes-store.StringBytes(code)) {
				s.keepScript(scripts, script)
			}
		}
	}
	ld := s.newLoader(nil)
	for range r.EachOf(codeBytes) {
		code, before := r.String(), ld.bytes
		if err := ld.add(code, false); err != nil {
			name, _, _ := cutMetadata(code)
			s.leaveOut(r, store.Omission{Kind: "library", Name: name, Reason: err.Error(), Code: code})
		} else {
			r.Hold(ld.bytes - before - codeBytes - store.StringBytes(code))
		}
	}
	s.setLibraries(ld.libraries())
}

// codeBytes is the least that compiled code takes.
const codeBytes = 1024

func (s *state) leaveOut(r *store.Reader, omission store.Omission) {
	if r.Hold(store.StringBytes(omission.Reason)) {
		s.store.LeftOut = append(s.store.LeftOut, omission)
	}
}
