package json

import (
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/store"
)

const typeName = "ReJSON-RL"

// maxDocumentBytes bounds one document whatever the memory limit is. Without it, a
// RESTORE payload could unfold to forty times its size before anything counted it.
const maxDocumentBytes = 256 << 20

// Document is what a JSON key holds.
type Document struct {
	store.Meter
	root *jsonvalue.Value
}

// Root returns the document's value, for reading.
func (d *Document) Root() *jsonvalue.Value { return d.root }

// Type implements store.Value.
func (*Document) Type() string { return typeName }

// Encoding implements store.Value.
func (*Document) Encoding() string { return "raw" }

// Len implements store.Value: the root's children, or its bytes if it is a string.
func (d *Document) Len() int { return d.root.Len() }

// Empty implements store.Value. Even {} and null are documents.
func (*Document) Empty() bool { return false }

// Encode implements store.Value.
func (d *Document) Encode(w *store.Writer) { d.root.Encode(w) }

func newDocument(root *jsonvalue.Value) *Document {
	d := &Document{root: root}
	d.Grow(root.Bytes())
	return d
}

func decodeDocument(r *store.Reader) store.Value {
	return newDocument(jsonvalue.Decode(r, maxDocumentBytes))
}
