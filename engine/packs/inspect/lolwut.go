package inspect

import (
	"kvplay/engine/command"
	"kvplay/engine/internal/server"
	"kvplay/engine/reply"
)

var artCommands = []command.Spec{
	{Name: "LOLWUT", Arity: -1, Flags: command.ReadOnly | command.Fast | command.Varies, Run: lolwut, Since: "5.0.0",
		Syntax: "[VERSION version] [columns [rows]]", Summary: "Draws a picture, and tells the version."},
}

// lolwut draws a skip list, the structure behind a large sorted set: a node rises by a level
// for each toss of a coin that it wins, and the first one reaches the top.
func lolwut(c *command.Call) reply.Value {
	p := c.Parse(0)
	if len(p.Rest) > 1 && p.Accept("VERSION") {
		p.Int() // Every version has the one picture.
	}
	size := func(otherwise, most int64) int {
		if p.More() {
			otherwise = min(max(p.Int(), 1), most)
		}
		return int(otherwise)
	}
	columns, rows := size(48, 1000), size(6, 200)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	heights := make([]int, (columns+2)/3)
	for i := range heights {
		for heights[i] = 1; heights[i] < rows && (i == 0 || c.DB.Store.Random.IntN(2) == 0); {
			heights[i]++
		}
	}
	var text []byte
	for level := rows; level > 0; level-- {
		for _, height := range heights {
			if height >= level {
				text = append(text, "o--"...)
			} else {
				text = append(text, "---"...)
			}
		}
		text = append(text, ">\n"...)
	}
	return reply.Verbatim(string(text) + "\nA skip list, by the toss of a coin. Redis ver. " + server.RedisVersion + "\n")
}
