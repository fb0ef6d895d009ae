package engine

import (
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/internal/console"
	"kvplay/engine/reply"
)

// MaxLine is the most bytes that a typed line may have.
const MaxLine = 16 << 20

// Result is what a console shows for a line.
type Result struct {
	Text string // what redis-cli prints
	Note string // help for a newcomer, to show beside Text
	Fix  string // a line to offer in place of the one typed, or ""
	Kind string // one of the Kind constants
	// NeedsFull says that the line was not run, because only the full build can.
	NeedsFull bool
	// NeedsOtherClient says that the line was refused only because the client is subscribed, or in MONITOR.
	NeedsOtherClient bool
	// Alters says that the line may have changed the data or the client's state, and so is worth undoing.
	Alters bool
}

// The kinds of Result.
const (
	KindNone  = "none" // a blank line, a comment, or a command that is blocked
	KindReply = "reply"
	KindError = "error"
	KindHelp  = "help"
	KindClear = "clear"
)

// Exec runs a line and returns what redis-cli prints, with no final newline: "" for
// a blank line, and while the client is blocked.
func (c *Client) Exec(line string) string {
	var small [128]byte
	return string(c.AppendExec(small[:0], line))
}

// AppendExec appends what Exec returns.
func (c *Client) AppendExec(dst []byte, line string) []byte {
	var r request
	if result := c.engine.read(line, &r); result != nil {
		return append(dst, result.Text...)
	}
	dst, _ = c.appendReplies(dst, &r)
	return dst
}

// Run is Exec for a console. It adds notes, and it leaves a line that needs the full
// build unrun, so that an open MULTI survives until the console has moved there.
func (c *Client) Run(text string) Result {
	e := c.engine
	var r request
	var result Result
	unsent := e.read(text, &r)
	if err := e.missingPack(&r); err != nil {
		return Result{Text: reply.Text(reply.Fail(err), 2), Kind: KindError, NeedsFull: true}
	}
	before, watched := c.State(), len(c.watched)
	if unsent != nil {
		result = *unsent
	} else {
		e.console.Follow(func() { result = c.answer(&r) })
	}
	line := console.Line{Text: text, Words: r.words, Spec: r.spec, Err: r.err, DB: c.dbFor(&r), Output: result.Text, Failed: result.Kind == KindError}
	result.Alters = r.words != nil && (before.InMulti || before != c.State() || watched != len(c.watched) || line.MayHaveAltered())
	if len(text) <= MaxLine {
		advice := e.console.Advise(&line)
		result.Note, result.Fix, result.NeedsOtherClient = advice.Note, advice.Fix, advice.NeedsOtherClient
	}
	return result
}

// NeedsFull reports whether Run would leave the line for the full build.
func (e *Engine) NeedsFull(text string) bool {
	var r request
	if len(e.packs) == 0 {
		e.read(text, &r)
	}
	return e.missingPack(&r) != nil
}

func (e *Engine) missingPack(r *request) error {
	return e.console.MissingPack(console.Line{Words: r.words, Spec: r.spec, Err: r.err}, len(e.packs) == 0)
}

// read parses and resolves a line into r. For a line that redis-cli would not send to a
// server, it leaves r blank and returns a Result.
func (e *Engine) read(text string, r *request) *Result {
	if len(text) > MaxLine {
		return &Result{Text: "(error) ERR the line exceeds the playground's limit of 16 MiB", Kind: KindError}
	}
	line, err := cmdline.ParseInto(e.words[:], text)
	switch {
	case err != nil:
		return &Result{Text: err.Error(), Kind: KindError}
	case len(line.Args) == 0:
		return &Result{Kind: KindNone}
	case command.Is(line.Args[0], "HELP") || line.Args[0] == "?":
		return &Result{Text: e.console.Help(line.Args[1:]), Kind: KindHelp}
	case command.Is(line.Args[0], "CLEAR") && len(line.Args) == 1:
		return &Result{Kind: KindClear}
	}
	if line.DB != "" {
		p := command.Parser{Rest: []string{line.DB}}
		if r.db = p.DB(e.store); p.Err != nil {
			return &Result{Text: reply.Text(reply.Fail(p.Err), 2), Kind: KindError}
		}
	}
	r.words, r.protocol, r.room.Text = line.Args, line.Protocol, true
	r.format, r.repeat, r.keysOnly = line.Format, line.Repeat, line.Scan
	e.resolve(r)
	return nil
}

func (c *Client) answer(r *request) Result {
	text, kind := c.appendReplies(nil, r)
	return Result{Text: string(text), Kind: kind}
}

// appendReplies runs a line's command as often as it asks, and prints each reply. They share
// one limit, at which the repeating stops. The kind is KindError if all of them are errors.
func (c *Client) appendReplies(dst []byte, r *request) (_ []byte, kind string) {
	start := len(dst)
	kind = KindNone
	for range max(r.repeat, 1) {
		r.room.Used = int64(len(dst) - start)
		v := c.submit(r)
		if v == nil {
			continue
		}
		if kind != KindNone {
			dst = append(dst, '\n')
		}
		dst = r.print(dst, v, c.protocolFor(r))
		if _, failed := v.(reply.Error); !failed {
			kind = KindReply
		} else if kind == KindNone {
			kind = KindError
		}
		if r.repeat > 0 && (v == command.ErrReplyTooLarge || len(dst)-start > command.MaxValue) {
			break
		}
	}
	return dst, kind
}

// print writes a reply as the line's flags ask. With --scan, that is only the keys of the page.
func (r *request) print(dst []byte, v reply.Value, protocol int) []byte {
	if r.keysOnly && len(reply.Items(v)) == 2 {
		keys := reply.Items(reply.Items(v)[1])
		if r.format == reply.Standard {
			return reply.AppendText(dst, reply.Sequence(keys), protocol)
		}
		return reply.Raw.Append(dst, reply.Array(keys), protocol)
	}
	return r.format.Append(dst, v, protocol)
}
