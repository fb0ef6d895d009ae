package jsonvalue

// members are an Object's, in RedisJSON's order: a new one goes last, and the last takes
// the place of one that is removed.
type members struct {
	list  []member
	index map[string]int32 // nil while the list is short
}

type member struct {
	key   string
	value *Value
}

// linearMax is the length up to which looking at each key beats hashing.
const linearMax = 8

// find returns the key's place in the list, or -1.
func (m *members) find(key string) int {
	if m.index != nil {
		if at, found := m.index[key]; found {
			return int(at)
		}
		return -1
	}
	for at := range m.list {
		if m.list[at].key == key {
			return at
		}
	}
	return -1
}

func (m *members) put(key string, value *Value) {
	if at := m.find(key); at >= 0 {
		m.list[at].value = value
		return
	}
	if m.list = append(m.list, member{key, value}); m.index == nil {
		m.reindex()
	} else {
		m.index[key] = int32(len(m.list) - 1)
	}
}

// remove returns what the key held, or nil.
func (m *members) remove(key string) *Value {
	at, last := m.find(key), len(m.list)-1
	if at < 0 {
		return nil
	}
	old := m.list[at].value
	if m.index != nil {
		m.index[m.list[last].key] = int32(at)
		delete(m.index, key)
	}
	m.list[at] = m.list[last]
	m.list[last] = member{}
	if m.list = m.list[:last]; last < cap(m.list)/4 { // Neither a slice nor a map shrinks by itself.
		m.list = append([]member(nil), m.list...)
		m.reindex()
	}
	return old
}

func (m *members) reindex() {
	if m.index = nil; len(m.list) > linearMax {
		m.index = make(map[string]int32, len(m.list))
		for at := range m.list {
			m.index[m.list[at].key] = int32(at)
		}
	}
}
