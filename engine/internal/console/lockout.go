package console

import "strings"

// LockedOutNote shows the way back from a refusal that the reader may not be able to lift.
func (l Line) LockedOutNote() string {
	const undo = " If you are locked out, the Reset button undoes it."
	switch refusal := strings.TrimPrefix(l.Output, "(error) "); {
	case !l.Failed || l.Spec == nil:
	case strings.HasPrefix(refusal, "NOAUTH "):
		return "Log in first, with AUTH password or AUTH username password." + undo
	case strings.HasPrefix(refusal, "NOPERM User default "):
		return "The default user's rules forbid this, and ACL SETUSER changes them." + undo
	case strings.HasPrefix(refusal, "NOPERM User ") && l.Spec.Name == "ACL SETUSER":
		return "Log in as a user who may, as with AUTH default password." + undo
	}
	return ""
}
