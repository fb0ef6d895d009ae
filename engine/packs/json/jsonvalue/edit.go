package jsonvalue

import (
	"slices"
	"strings"
)

// An edit takes over the values that it is given. Those that return a delta say by how
// much they changed Bytes. None checks MaxDepth: only the caller knows how deep v lies.

// Swap exchanges the contents of two nodes, so a second Swap undoes the first.
func (v *Value) Swap(other *Value) { *v, *other = *other, *v }

// Replace makes v into with.
func (v *Value) Replace(with *Value) (delta int64) {
	delta = with.Bytes() - v.Bytes()
	v.Swap(with)
	return delta
}

// Put sets an Object's member. A key that is already there keeps its place.
func (v *Value) Put(key string, member *Value) { v.members().put(key, member) }

// Add gives an Object a member that it does not have.
func (v *Value) Add(key string, member *Value) (delta int64) {
	v.Put(strings.Clone(key), member) // The key may be a slice of a long path.
	return MemberBytes(key) + member.Bytes()
}

// Delete removes an Object's member, if it is there. The last member takes its place.
func (v *Value) Delete(key string) (delta int64) {
	if old := v.members().remove(key); old != nil {
		return -MemberBytes(key) - old.Bytes()
	}
	return 0
}

// Insert puts items into an Array before the index at.
func (v *Value) Insert(at int, items []*Value) (delta int64) {
	v.setItems(slices.Insert(v.Items(), at, items...))
	return TotalBytes(items)
}

// Remove takes out of an Array the elements at the indexes, which must rise.
func (v *Value) Remove(indexes ...int) (delta int64) {
	items := v.Items()
	kept := indexes[0]
	for i, at := range indexes {
		delta -= items[at].Bytes()
		end := len(items)
		if i+1 < len(indexes) {
			end = indexes[i+1]
		}
		kept += copy(items[kept:], items[at+1:end])
	}
	clear(items[kept:])
	v.setItems(items[:kept])
	return delta
}

// Trim keeps an Array's elements from the index from up to, but without, to.
func (v *Value) Trim(from, to int) (delta int64) {
	items := v.Items()
	delta = -TotalBytes(items[:from]) - TotalBytes(items[to:])
	clear(items[to:])
	v.setItems(slices.Delete(items[:to], 0, from))
	return delta
}

func (v *Value) setItems(items []*Value) {
	if len(items) < cap(items)/4 {
		items = append([]*Value(nil), items...)
	}
	*v.ref.(*[]*Value) = items
}

// TotalBytes sums the values' Bytes.
func TotalBytes(values []*Value) (bytes int64) {
	for _, v := range values {
		bytes += v.Bytes()
	}
	return bytes
}

// AppendText adds to the end of a String, in amortised constant time for each byte.
func (v *Value) AppendText(suffix string) (delta int64) {
	grown, ok := v.ref.(*strings.Builder)
	if !ok {
		grown = new(strings.Builder)
		grown.WriteString(v.Text())
	}
	grown.WriteString(suffix)
	v.ref, v.bits = grown, uint64(grown.Len())
	return int64(len(suffix))
}

// Merge applies a merge patch (RFC 7396). It copies what it needs of the patch, and
// grows v by no more than the patch's Bytes.
func (v *Value) Merge(patch *Value) (delta int64) {
	if patch.kind != Object {
		return v.Replace(patch.Clone())
	}
	if v.kind != Object {
		delta = v.Replace(NewObject())
	}
	for key, change := range patch.Children() {
		if change.kind == Null {
			delta += v.Delete(key)
			continue
		}
		if v.Member(key) == nil {
			delta += v.Add(key, new(Value))
		}
		delta += v.Member(key).Merge(change)
	}
	return delta
}
