package console

import "strings"

// lockedOut shows the way back from a refusal that the reader may not be able to lift.
func (*Console) lockedOut(l *Line) Advice {
	const undo = " If you are locked out, the Reset button undoes it."
	switch refusal := strings.TrimPrefix(l.Output, "(error) "); {
	case !l.Failed || l.Spec == nil:
	case strings.HasPrefix(refusal, "NOAUTH "):
		return Advice{Note: "Log in first, with AUTH password or AUTH username password." + undo}
	case strings.HasPrefix(refusal, "NOPERM User default "):
		return Advice{Note: "The default user's rules forbid this, and ACL SETUSER changes them." + undo}
	case strings.HasPrefix(refusal, "NOPERM User ") && l.Spec.Name == "ACL SETUSER":
		return Advice{Note: "Log in as a user who may, as with AUTH default password." + undo}
	}
	return Advice{}
}
