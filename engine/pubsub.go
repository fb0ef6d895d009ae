package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/glob"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	pubsubFlags    = command.PubSub | command.Loading | command.Stale
	subscribeFlags = pubsubFlags | command.NoScript | command.WhileSubscribed
)

var pubsubCommands = []command.Spec{
	{Name: "SUBSCRIBE", Arity: -2, Flags: subscribeFlags, Run: onClient(channels.subscribe), Since: "2.0.0",
		Syntax: "channel [channel ...]", Summary: "Listens to channels."},
	{Name: "PSUBSCRIBE", Arity: -2, Flags: subscribeFlags, Run: onClient(patterns.subscribe), Since: "2.0.0",
		Syntax: "pattern [pattern ...]", Summary: "Listens to every channel that matches a pattern."},
	{Name: "SSUBSCRIBE", Arity: -2, Flags: subscribeFlags, Keys: command.AllKeys, Run: onClient(shards.subscribe), Since: "7.0.0",
		Syntax: "shardchannel [shardchannel ...]", Summary: "Listens to shard channels."},
	{Name: "UNSUBSCRIBE", Arity: -1, Flags: subscribeFlags, Run: onClient(channels.unsubscribe), Since: "2.0.0",
		Syntax: "[channel [channel ...]]", Summary: "Stops listening to some channels, or to all."},
	{Name: "PUNSUBSCRIBE", Arity: -1, Flags: subscribeFlags, Run: onClient(patterns.unsubscribe), Since: "2.0.0",
		Syntax: "[pattern [pattern ...]]", Summary: "Stops listening to some patterns, or to all."},
	{Name: "SUNSUBSCRIBE", Arity: -1, Flags: subscribeFlags, Keys: command.AllKeys, Run: onClient(shards.unsubscribe), Since: "7.0.0",
		Syntax: "[shardchannel [shardchannel ...]]", Summary: "Stops listening to some shard channels, or to all."},
	{Name: "PUBLISH", Arity: 3, Flags: pubsubFlags | command.Fast | command.MayReplicate, Run: onClient(channels.publish), Since: "2.0.0",
		Syntax: "channel message", Summary: "Sends a message to a channel and counts who got it."},
	{Name: "SPUBLISH", Arity: 3, Flags: pubsubFlags | command.Fast | command.MayReplicate, Keys: command.OneKey, Run: onClient(shards.publish), Since: "7.0.0",
		Syntax: "shardchannel message", Summary: "Sends a message to a shard channel and counts who got it."},
	{Name: "PUBSUB CHANNELS", Arity: -2, Flags: pubsubFlags | command.Unordered, Run: onClient(channels.list), Since: "2.8.0",
		Syntax: "[pattern]", Summary: "Lists the channels that have a listener."},
	{Name: "PUBSUB NUMPAT", Arity: 2, Flags: pubsubFlags, Run: onClient((*Client).numpat), Since: "2.8.0",
		Summary: "Counts the patterns that have a listener."},
	{Name: "PUBSUB NUMSUB", Arity: -2, Flags: pubsubFlags, Run: onClient(channels.numsub), Since: "2.8.0",
		Syntax: "[channel [channel ...]]", Summary: "Counts the listeners of each channel."},
	{Name: "PUBSUB SHARDCHANNELS", Arity: -2, Flags: pubsubFlags | command.Unordered, Run: onClient(shards.list), Since: "7.0.0",
		Syntax: "[pattern]", Summary: "Lists the shard channels that have a listener."},
	{Name: "PUBSUB SHARDNUMSUB", Arity: -2, Flags: pubsubFlags, Run: onClient(shards.numsub), Since: "7.0.0",
		Syntax: "[shardchannel [shardchannel ...]]", Summary: "Counts the listeners of each shard channel."},
	command.HelpFor("PUBSUB", "6.2.0"),
}

// subscriptionKind gives each command.ChannelKind its commands.
type subscriptionKind command.ChannelKind

const (
	channels = subscriptionKind(command.Channels)
	patterns = subscriptionKind(command.Patterns)
	shards   = subscriptionKind(command.ShardChannels)
)

// word puts the kind's letter before a word: "psubscribe", "smessage".
func (k subscriptionKind) word(word string) reply.Bulk {
	return reply.Bulk([...]string{"", "p", "s"}[k] + word)
}

func (c *Client) subscribed() bool {
	return c.channels[channels].Len()+c.channels[patterns].Len()+c.channels[shards].Len() > 0
}

func (k subscriptionKind) confirm(c *Client, action string, name reply.Value) reply.Value {
	count := c.channels[channels].Len() + c.channels[patterns].Len()
	if k == shards {
		count = c.channels[shards].Len()
	}
	return reply.Push{k.word(action), name, reply.Int(count)}
}

// confirmable reports whether the replies for the call's names fit, at four elements each.
func confirmable(call *command.Call) bool {
	room := call.Room
	room.Used += int64(len(call.Args)) * 4 * reply.ElementSize
	return room.Holds(call.Args)
}

func (c *Client) listen(kind subscriptionKind, name string) {
	if _, added := c.channels[kind].Put(name); added {
		c.held.subscribed += weigh(name)
	}
}

func (k subscriptionKind) subscribe(c *Client, call *command.Call) reply.Value {
	if !confirmable(call) {
		return command.ErrReplyTooLarge
	}
	if !c.held.allow(weigh(call.Args...)) {
		return errHoldsTooMuch
	}
	var replies reply.Sequence
	for _, name := range call.Args {
		c.listen(k, name)
		replies = append(replies, k.confirm(c, "subscribe", reply.Bulk(name)))
	}
	return replies
}

func (k subscriptionKind) unsubscribe(c *Client, call *command.Call) reply.Value {
	if !confirmable(call) {
		return command.ErrReplyTooLarge
	}
	names := call.Args
	if len(names) == 0 {
		names = c.channels[k].Keys()
	}
	if len(names) == 0 {
		return k.confirm(c, "unsubscribe", reply.Nil)
	}
	var replies reply.Sequence
	for _, name := range names {
		if _, found := c.channels[k].Delete(name); found {
			c.held.subscribed -= weigh(name)
		}
		replies = append(replies, k.confirm(c, "unsubscribe", reply.Bulk(name)))
	}
	return replies
}

func (k subscriptionKind) publish(c *Client, call *command.Call) reply.Value {
	deliveries := k.deliveries(c.engine, &call.Glob, call.Args[0], call.Args[1])
	if call.Glob.Exhausted() {
		return command.ErrCostlyPattern
	}
	room := command.Room{Used: c.engine.unread, Text: true}
	for _, d := range deliveries {
		if room.Used += messageBytes; !room.Take(d.message) {
			return errMessageTooLarge
		}
	}
	for _, d := range deliveries {
		d.to.send(d.message, d.to.protocol)
	}
	return reply.Int(len(deliveries))
}

// publishEvent delivers a keyspace event to those who have room for it.
func (e *Engine) publishEvent(channel, message string) {
	for _, d := range channels.deliveries(e, new(glob.Matcher), channel, message) {
		d.to.push(d.message)
	}
}

type delivery struct {
	to      *Client
	message reply.Value
}

func (k subscriptionKind) deliveries(e *Engine, m *glob.Matcher, channel, message string) (all []delivery) {
	for _, c := range e.clients {
		if c.channels[k].Get(channel) != nil {
			all = append(all, delivery{c, reply.Push{k.word("message"), reply.Bulk(channel), reply.Bulk(message)}})
		}
		for _, pattern := range c.channels[patterns].Keys() {
			if k == channels && m.MatchStrictly(pattern, channel) {
				all = append(all, delivery{c, reply.Push{patterns.word("message"), reply.Bulk(pattern), reply.Bulk(channel), reply.Bulk(message)}})
			}
		}
	}
	return all
}

// inUse lists the names of this kind that any client listens to.
func (k subscriptionKind) inUse(e *Engine) []string {
	var names store.Dict[struct{}]
	for _, c := range e.clients {
		for _, name := range c.channels[k].Keys() {
			names.Put(name)
		}
	}
	return names.Keys()
}

func (k subscriptionKind) list(c *Client, call *command.Call) reply.Value {
	if len(call.Args) > 1 {
		return command.SubcommandError(call)
	}
	var found reply.Array
	for _, name := range k.inUse(c.engine) {
		if len(call.Args) == 0 || call.Glob.MatchStrictly(call.Args[0], name) {
			found = append(found, reply.Bulk(name))
		}
	}
	return found
}

func (c *Client) numpat(*command.Call) reply.Value { return reply.Int(len(patterns.inUse(c.engine))) }

func (k subscriptionKind) numsub(c *Client, call *command.Call) reply.Value {
	var counts reply.Array
	for _, name := range call.Args {
		var count reply.Int
		for _, other := range c.engine.clients {
			count += reply.Flag(other.channels[k].Get(name) != nil)
		}
		counts = append(counts, reply.Bulk(name), count)
	}
	return counts
}
