package command

import "strings"

// Categories derives a command's ACL categories, such as "@read", in Redis's order.
func (s *Spec) Categories() (names []string) {
	if s.Arity == -2 && len(s.Subs) > 0 {
		return []string{"@slow"} // A container does nothing itself.
	}
	top := s
	if s.Parent != nil {
		top = s.Parent
	}
	among := func(list string) bool { return strings.Contains(list, " "+top.Name+" ") }
	when := func(yes bool, more ...string) {
		if yes {
			names = append(names, more...)
		}
	}
	group, admin := s.Group, s.Has(Admin) || among(" ROLE ")
	sorts, connects := among(" SORT SORT_RO "), group == "connection" || among(" ASKING COMMAND READONLY READWRITE WAIT WAITAOF ")
	generic := group == "generic" || group == "server" || group == "cluster"
	when(group == "generic" && !sorts && !connects || among(" DBSIZE FLUSHALL FLUSHDB RESTORE-ASKING SWAPDB "), "@keyspace")
	when(s.Has(ReadOnly) && group != "scripting", "@read")
	when(s.Has(Write), "@write")
	when(sorts, "@set", "@sortedset", "@list")
	when(s.Has(PubSub), "@pubsub")
	when(!generic && !connects && group != "pubsub" && group != "transactions" && group != "scripting", "@"+groupCategory(group))
	when(admin, "@admin")
	when(s.Has(Fast), "@fast")
	when(!s.Has(Fast), "@slow")
	when(s.Has(Blocking), "@blocking")
	when(admin || sorts || among(" FLUSHALL FLUSHDB INFO KEYS MIGRATE RESTORE RESTORE-ASKING SWAPDB "), "@dangerous")
	when(connects, "@connection")
	when(group == "transactions", "@transaction")
	when(group == "scripting", "@scripting")
	return names
}

func groupCategory(group string) string {
	switch group {
	case "bf":
		return "bloom"
	case "cf":
		return "cuckoo"
	case "suggestion":
		return "search"
	case "vector_set":
		return "vectorset"
	}
	return strings.ReplaceAll(group, "-", "")
}
