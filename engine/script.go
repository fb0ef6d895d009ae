package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// scriptClient runs a script's commands. Its Client is listed nowhere, and lasts for one run.
type scriptClient struct{ client Client }

// StartScript implements command.Caller.
func (c *Client) StartScript(call *command.Call) command.ScriptClient {
	c.showMonitors(call.Spec, request{words: call.Words, db: call.DB})
	return &scriptClient{Client{engine: c.engine, id: c.id, db: call.DB, protocol: 2, scripted: true}}
}

// InScript implements command.Caller.
func (c *Client) InScript() bool { return c.scripted }

func (s *scriptClient) Resolve(words []string) (*command.Spec, error) {
	return s.client.engine.table.Resolve(words)
}

func (s *scriptClient) Selected() int { return s.client.db.Index }

func (s *scriptClient) Run(spec *command.Spec, words []string, protocol int, overdraw bool) reply.Value {
	c, e := &s.client, s.client.engine
	if overdraw {
		defer e.overdraw(e.overdraw(true))
	}
	bytes := weigh(words...)
	if bytes > maxRequest {
		return errRequestTooLarge
	}
	if err := e.checkMemory(spec.Flags, bytes); err != nil {
		return reply.Fail(err)
	}
	r := request{words: words, protocol: protocol}
	v, _ := c.execute(spec, r)
	c.showMonitorsAs("lua", spec, r)
	return v
}
