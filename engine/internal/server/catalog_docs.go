package server

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

func commandDocs(call *command.Call) reply.Value {
	if len(call.Args) > maxDescribed {
		return command.ErrReplyTooLarge
	}
	return docsOf(lookUp(call.Server().Table(), call.Args))
}

func docsOf(specs []*command.Spec) (docs reply.Map) {
	for _, spec := range specs {
		if spec == nil {
			continue
		}
		summary := spec.Summary
		if summary == "" {
			summary = "Holds the subcommands of " + spec.Name + "."
		}
		doc := reply.Map(reply.Strings([]string{"summary", summary, "since", spec.Since, "group", spec.Group}))
		if spec.Syntax != "" {
			doc = append(doc, reply.Bulk("arguments"), describeArguments(readSequence(splitSyntax(spec.Syntax))))
		}
		if len(spec.Subs) > 0 {
			doc = append(doc, reply.Bulk("subcommands"), docsOf(available(spec.Subs)))
		}
		docs = append(docs, reply.Bulk(spec.Label()), doc)
	}
	return docs
}

// argument is a part of a syntax, as COMMAND DOCS describes it.
type argument struct {
	name, kind, token string
	flags             uint32
	parts             []argument
}

const (
	optional = 1 << iota
	multiple
	multipleToken
)

// splitSyntax splits at the spaces that are outside brackets.
func splitSyntax(syntax string) (pieces []string) {
	depth := 0
	for _, word := range strings.Split(syntax, " ") {
		if depth > 0 {
			pieces[len(pieces)-1] += " " + word
		} else if word != "" {
			pieces = append(pieces, word)
		}
		depth += strings.Count(word, "[") + strings.Count(word, "<") - strings.Count(word, "]") - strings.Count(word, ">")
	}
	return pieces
}

// readSequence reads arguments that follow one another. "a b [a b ...]" is one that repeats.
func readSequence(pieces []string) (args []argument) {
	for ; len(pieces) > 0; pieces = pieces[1:] {
		arg := readPiece(pieces[0])
		for end := 1; end < len(pieces); end++ {
			if pieces[end] == "["+strings.Join(pieces[:end], " ")+" ...]" {
				arg, pieces = readGroup(pieces[:end]), pieces[end:]
				if arg.flags |= multiple; arg.token != "" {
					arg.flags |= multipleToken
				}
				break
			}
		}
		if arg.name != "..." && arg.name != "" { // "[...]" gives an empty block, at which redis-cli crashes.
			args = append(args, arg)
		} else if len(args) > 0 {
			args[len(args)-1].flags |= multiple
		}
	}
	return args
}

func readPiece(piece string) argument {
	if end := len(piece) - 1; end > 1 && (piece[0] == '[' && piece[end] == ']' || piece[0] == '<' && piece[end] == '>') {
		arg := readGroup(splitSyntax(piece[1:end]))
		if piece[0] == '[' {
			arg.flags |= optional
		}
		return arg
	}
	if piece == command.Upper(piece) {
		return argument{name: command.Lower(piece), kind: "pure-token", token: piece}
	}
	for _, names := range argumentKinds {
		if strings.Contains(names, " "+piece+" ") {
			return argument{name: piece, kind: names[:strings.IndexByte(names, ' ')]}
		}
	}
	return argument{name: piece, kind: "string"}
}

// argumentKinds gives each type, and then the names of the arguments that have it.
var argumentKinds = [...]string{
	"key key key1 key2 newkey source destination src dst destkey sourcekey ",
	"integer count numkeys numfields numids seconds milliseconds index offset limit cursor db rank bit ttl ",
	"double score longitude latitude radius width height weight ",
	"unix-time unix-time-seconds unix-time-milliseconds ",
	"pattern pattern ",
}

// readGroup reads what stands between brackets as one argument.
func readGroup(pieces []string) argument {
	if slices.Contains(pieces, "|") {
		var choices []argument
		for rest := append(slices.Clone(pieces), "|"); len(rest) > 0; {
			end := slices.Index(rest, "|")
			choices, rest = append(choices, readGroup(rest[:end])), rest[end+1:]
		}
		return compound("oneof", choices)
	}
	args := readSequence(pieces)
	if len(args) < 2 || args[0].kind != "pure-token" || args[0].flags != 0 || args[1].token != "" {
		return compound("block", args)
	}
	arg := compound("block", args[1:])
	arg.token = args[0].token
	return arg
}

func compound(kind string, parts []argument) argument {
	if len(parts) == 1 {
		return parts[0]
	}
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = part.name
	}
	return argument{name: strings.Join(names, "-"), kind: kind, parts: parts}
}

func describeArguments(args []argument) (list reply.Array) {
	for _, arg := range args {
		words := []string{"name", arg.name, "type", arg.kind}
		if arg.parts == nil {
			words = append(words, "display_text", arg.name)
		}
		if arg.token != "" {
			words = append(words, "token", arg.token)
		}
		doc := reply.Map(reply.Strings(words))
		if arg.flags != 0 {
			doc = append(doc, reply.Bulk("flags"), statuses(chosen("optional multiple multiple_token", arg.flags)))
		}
		if arg.parts != nil {
			doc = append(doc, reply.Bulk("arguments"), describeArguments(arg.parts))
		}
		list = append(list, doc)
	}
	return list
}
