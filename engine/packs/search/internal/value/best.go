package value

import "slices"

// Best keeps the first so many items of an order, without holding the others.
type Best[T any] struct {
	Limit   int
	Compare func(a, b *T) int
	items   []*T
	full    bool // the item at Limit-1 is the one to beat
}

// Offer keeps a copy of the item if it may be among the first, and reports whether it did.
// Of equal items, the earlier comes first.
func (b *Best[T]) Offer(item *T) bool {
	if b.Limit == 0 || b.full && b.Compare(item, b.items[b.Limit-1]) >= 0 {
		return false
	}
	kept := *item
	if b.items = append(b.items, &kept); len(b.items)-b.Limit > max(b.Limit, 16) {
		b.Items()
	}
	return true
}

// Items returns the first items, in order.
func (b *Best[T]) Items() []*T {
	slices.SortStableFunc(b.items, b.Compare)
	if len(b.items) >= b.Limit {
		b.items, b.full = b.items[:b.Limit], true
	}
	return b.items
}
