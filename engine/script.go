package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// scriptClient runs a script's commands. Its Client is listed nowhere, and lasts for one run.
type scriptClient struct{ client Client }

// StartScript implements command.Caller.
func (c *Client) StartScript(call *command.Call) command.ScriptClient {
	c.engine.scriptError = ""
	c.showMonitors(&request{words: call.Words, spec: call.Spec, db: call.DB})
	return &scriptClient{Client{engine: c.engine, owner: c, id: c.id, db: call.DB, protocol: 2}}
}

// InScript implements command.Caller.
func (c *Client) InScript() bool { return c.owner != c }

func (s *scriptClient) Resolve(words []string) (*command.Spec, error) {
	return s.client.engine.table.Resolve(words)
}

func (s *scriptClient) Selected() int { return s.client.db.Index }

func (s *scriptClient) Run(spec *command.Spec, words []string, protocol int, overdraw bool) reply.Value {
	if e := s.client.engine; overdraw {
		defer e.overdraw(e.overdraw(true))
	}
	r := request{words: words, spec: spec, protocol: protocol}
	r.measure()
	return s.client.performNow(&r, command.InScript)
}

// performNow is perform for a command that cannot wait, and whose refusal is just its reply.
func (c *Client) performNow(r *request, origin command.Origin) reply.Value {
	v, _, err := c.perform(r, origin)
	if err != nil {
		return reply.Fail(err)
	}
	return v
}
