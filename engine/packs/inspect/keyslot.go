package inspect

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

var clusterCommands = []command.Spec{
	{Name: "CLUSTER KEYSLOT", Arity: 3, Flags: command.Stale, Run: keySlot, Since: "3.0.0",
		Syntax: "key", Summary: "Tells which of a cluster's 16,384 slots would hold a key."},
	command.HelpFor("CLUSTER", "5.0.0"),
}

const slots = 16384

func keySlot(c *command.Call) reply.Value { return reply.Int(crc16(hashTag(c.Args[0])) % slots) }

// hashTag is what stands between the first { and the next }, or the whole key if nothing does.
func hashTag(key string) string {
	_, rest, _ := strings.Cut(key, "{")
	if tag, _, closed := strings.Cut(rest, "}"); closed && tag != "" {
		return tag
	}
	return key
}

// crc16 is the XMODEM checksum.
func crc16(text string) (crc uint16) {
	for i := range len(text) {
		crc ^= uint16(text[i]) << 8
		for range 8 {
			if crc&0x8000 != 0 {
				crc = crc<<1 ^ 0x1021
			} else {
				crc <<= 1
			}
		}
	}
	return crc
}
