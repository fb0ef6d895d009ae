package value

import "kvplay/engine/store"

// Settled returns v as no more than a reply needs, which is what Encode keeps.
func (v Value) Settled() Value {
	switch {
	case v.more != nil && v.more.shown != "":
		return OfText(v.more.shown)
	case v.Absent():
		return Nil
	case v.Kind < List:
		return OfText(v.Text())
	}
	items := make([]Value, len(v.Items()))
	for i, item := range v.Items() {
		items[i] = item.Settled()
	}
	return OfItems(v.Kind, items)
}

// Encode writes a Settled value.
func (v Value) Encode(w *store.Writer) {
	switch w.Count(int(v.Kind)); v.Kind {
	case String:
		w.String(v.text)
	case List, Record:
		w.Count(len(v.Items()))
		for _, item := range v.Items() {
			item.Encode(w)
		}
	}
}

// Decode reads what Encode wrote, which may nest so deep.
func Decode(r *store.Reader, depth int) Value {
	kind := Kind(r.Below(int(Record) + 1))
	switch {
	case kind == Null || !r.Require(kind >= String && depth > 0):
		return Nil
	case kind == String:
		return OfText(r.String())
	}
	var items []Value
	for range r.EachOf(int64(Nil.Bytes())) {
		items = append(items, Decode(r, depth-1))
	}
	r.Require(kind == List || len(items)%2 == 0)
	return OfItems(kind, items)
}
