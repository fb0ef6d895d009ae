package lua

import "kvplay/engine/command"

// A script that declares its flags is judged by them before it runs, and so is a transaction that holds it.

func (f flags) asCommand() command.Flags {
	switch {
	case f&noWrites != 0:
		return 0
	case f&undeclared != 0:
		return command.MayReplicate
	case f&allowOOM != 0:
		return command.Write
	}
	return command.Write | command.DenyOOM
}

func shebangFlags(c *command.Call) command.Flags {
	if declared, _, err := cutShebang(c.Args[0]); err == nil {
		return declared.asCommand()
	}
	return command.MayReplicate
}

func cachedFlags(c *command.Call) command.Flags {
	if script := stateOf(c).findScript(command.Lower(c.Args[0])); script != nil {
		return script.flags.asCommand()
	}
	return command.MayReplicate
}

func functionFlags(c *command.Call) command.Flags {
	if f := stateOf(c).libraries.find(c.Args[0]); f != nil {
		return f.flags.asCommand()
	}
	return command.MayReplicate
}
