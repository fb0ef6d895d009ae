package example

import (
	"strings"

	"kvplay/engine"
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/example/internal/compare"
	"kvplay/engine/example/internal/printed"
	"kvplay/engine/example/internal/transcript"
)

// Session plays steps on an engine, and remembers what bears on later replies.
type Session struct {
	// RealTime is for an engine that follows a real clock. A command that blocks is then
	// interrupted, where otherwise the clock moves to its timeout.
	RealTime bool

	engine *engine.Engine
	began  int64
	stated []int64                  // see compare.Clock
	queued map[int64][]compare.Rule // by client, for the commands of an open MULTI
	// ids has the live ID for each that the page shows as the reply to XADD *.
	ids    map[string]string
	keys   map[string]keyFacts
	paused bool // a comment, prose or the end of a block has come since the last command
}

// NewSession returns a session that has played nothing yet.
func NewSession(e *engine.Engine) *Session {
	return &Session{
		engine: e, began: e.Now(), queued: map[int64][]compare.Rule{}, ids: map[string]string{}, keys: map[string]keyFacts{},
	}
}

// Run runs one step for a console, which does its own waiting. If the reply is not the
// page's, a note says so. It also returns the line that was sent.
func (s *Session) Run(c *engine.Client, step Step) (answer engine.Result, line string) {
	x := s.send(c, step)
	if result := s.judge(x); !result.Matches && !result.Varies && step.Reply != "" && !c.State().Blocked {
		note := "The page shows:"
		if result.Unmade {
			note = "With data that it does not make, the page shows:"
		}
		x.answer.Note = strings.TrimPrefix(x.answer.Note+"\n"+note+"\n"+step.Reply, "\n")
	}
	return x.answer, x.line
}

// Play is PlayOn for a block that others follow. If it leaves c subscribed, the page goes on
// in another terminal: a connection of its own takes over the listening.
func (s *Session) Play(c *engine.Client, steps []Step) []Result {
	results := s.PlayOn(c, steps)
	if c.State().Subscribed {
		listener := s.engine.Connect()
		for _, step := range steps {
			if spec := transcript.Find(step.Command); step.Client == 0 && spec != nil && strings.HasSuffix(spec.Name, "SUBSCRIBE") {
				listener.Exec(step.Command)
			}
		}
	}
	c.Interrupt()
	s.engine.Messages()
	return results
}

// PlayOn runs the steps of a block: the first prompt's on c, and the others' on connections that last for the block.
func (s *Session) PlayOn(c *engine.Client, steps []Step) []Result {
	connections := []*connection{{Client: c}}
	sent := make([]*exchange, len(steps))
	for i, step := range steps {
		seat := min(max(step.Client, 0), transcript.MaxClients-1)
		for len(connections) <= seat {
			connections = append(connections, &connection{Client: s.engine.Connect()})
		}
		if step.IsCommand() {
			s.waitOut(connections[seat], connections)
		}
		sent[i] = s.sendOn(connections[seat], step, connections)
	}
	for _, each := range connections {
		s.waitOut(each, connections)
	}
	for _, other := range connections[1:] {
		other.Close()
	}
	s.paused = true
	return s.judgeAll(sent)
}

// connection is a client with its last command, to whose reply anything that it is sent later is added.
type connection struct {
	*engine.Client
	last *exchange
}

// exchange is a step that has been sent, with what has come back so far.
type exchange struct {
	Result
	step   Step
	line   string
	answer engine.Result
	how    compare.Rule
	// excused says that the reply is not held against the page.
	excused bool
}

func (s *Session) sendOn(c *connection, step Step, all []*connection) *exchange {
	x := s.send(c.Client, step)
	if step.IsCommand() {
		c.last = x
	}
	s.deliver(all)
	return x
}

func (s *Session) deliver(connections []*connection) {
	for _, message := range s.engine.Messages() {
		for _, c := range connections {
			if c.ID() == message.Client && c.last != nil {
				c.last.Reply = strings.TrimPrefix(c.last.Reply+"\n"+message.Text, "\n")
			}
		}
	}
}

// waitOut frees a client that is blocked.
func (s *Session) waitOut(c *connection, all []*connection) {
	for c.State().Blocked {
		if at, ok := s.engine.Deadline(); ok && at > s.engine.Now() && !s.RealTime {
			s.engine.SetTime(at)
		} else {
			c.Interrupt()
			c.last.Waits = true
		}
		s.deliver(all)
	}
}

func (s *Session) send(c *engine.Client, step Step) *exchange {
	x := &exchange{step: step, line: s.withLiveIDs(step.Command), excused: step.Loose}
	if !step.IsCommand() {
		s.paused, x.excused, x.answer.Kind = true, true, engine.KindNone
		return x
	}
	line, _ := cmdline.Parse(x.line) // The client reports a line that cannot be read.
	call := callOf(line, c)
	x.how = s.ruleOf(c, call)
	x.excused = x.excused || s.hasLapsed(call, step)
	s.noteTimes(line.Args)

	x.answer = c.Run(x.line)
	x.Reply, x.Note, s.paused = x.answer.Text, x.answer.Note, false
	x.excused = x.excused || x.answer.NeedsFull                         // The console will move to the full build, and ask again.
	x.excused = x.excused || c.State().Monitoring && call.is("MONITOR") // Its lines are other connections'.
	x.how = s.inContext(x.how, c, call, x.answer)
	x.Varies = x.how.Mode >= compare.ByShape
	x.Unavailable = isUnavailable(call, step, x.answer)
	x.Unmade = s.trackKeys(call, x.answer) && isAboutAbsence(x.answer) || step.Reply != "" && s.findsNobody(call, x.answer)
	s.learnID(call, step, x.answer)
	return x
}

func (s *Session) judge(x *exchange) Result {
	switch {
	case x.excused:
		x.Matches = true
	case x.step.Reply == "":
		x.Matches = x.answer.Kind != engine.KindError
	default:
		clock := compare.Clock{From: s.began, To: s.engine.Now(), Stated: s.stated}
		x.Matches = clock.Matches(x.step.Reply, x.Reply, x.how)
		x.Stamped = !x.Matches && clock.Stamps(x.Reply)
	}
	return x.Result
}

func (s *Session) judgeAll(sent []*exchange) []Result {
	results := make([]Result, len(sent))
	for i, x := range sent {
		results[i] = s.judge(x)
	}
	return results
}

// isUnavailable tells a command that kvplay lacks from a slip of the pen, and from a page that shows one.
func isUnavailable(c call, step Step, answer engine.Result) bool {
	switch {
	case answer.Kind != engine.KindError:
		return false
	case strings.Contains(answer.Text, "playground"):
		return true
	case strings.Contains(command.Lower(step.Reply), "unknown "):
		return false
	case c.is("CONFIG SET"):
		return strings.HasPrefix(answer.Text, "(error) ERR Unknown option")
	case !strings.HasPrefix(answer.Text, "(error) ERR unknown command") && !strings.HasPrefix(answer.Text, "(error) ERR unknown subcommand"):
		return false
	}
	return strings.Contains(c.Args[0], ".") || !strings.HasPrefix(answer.Note, "Did you mean")
}

func (s *Session) learnID(c call, step Step, answer engine.Result) {
	shown, live := printed.Raw(printed.CutRemark(strings.TrimSpace(step.Reply))), printed.Raw(answer.Text)
	_, showsID, _ := compare.Reading(shown)
	if at, isID, _ := compare.Reading(live); c.is("XADD") && showsID && isID && at >= s.began && at <= s.engine.Now() {
		s.ids[shown] = live
	}
}

func (s *Session) withLiveIDs(line string) string {
	if len(s.ids) == 0 {
		return line
	}
	words := strings.Split(line, " ")
	for i, word := range words {
		shown := strings.Trim(word, `"'(`)
		if live, ok := s.ids[shown]; ok {
			words[i] = strings.Replace(word, shown, live, 1)
		}
	}
	return strings.Join(words, " ")
}
