package command

import (
	"math"
	"strconv"
	"strings"

	"kvplay/engine/geo"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var geoCommands = []Spec{
	{Name: "GEOADD", Arity: -5, Flags: Write | DenyOOM, Keys: OneKey, Run: geoadd, Event: "zadd", Since: "3.2.0",
		Syntax:  "key [NX | XX] [CH] longitude latitude member [longitude latitude member ...]",
		Summary: "Adds places to a sorted set, with their positions as scores."},
	{Name: "GEOPOS", Arity: -2, Flags: ReadOnly, Keys: OneKey, Run: describePlaces(positionReply, reply.NilArray), Since: "3.2.0",
		Syntax: "key [member [member ...]]", Summary: "Gives the longitude and latitude of places."},
	{Name: "GEOHASH", Arity: -2, Flags: ReadOnly, Keys: OneKey, Run: describePlaces(geohashReply, reply.Nil), Since: "3.2.0",
		Syntax: "key [member [member ...]]", Summary: "Gives the positions of places as geohash strings."},
	{Name: "GEODIST", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: geodist, Since: "3.2.0",
		Syntax: "key member1 member2 [M | KM | FT | MI]", Summary: "Measures the distance between two places."},
}

func parsePoint(p *Parser) geo.Point {
	point := geo.Point{Lon: p.Float(), Lat: p.Float()}
	if !point.Valid() {
		p.Fail(reply.Error("ERR invalid longitude,latitude pair " + fixed(point.Lon, 6) + "," + fixed(point.Lat, 6)))
	}
	return point
}

// parseUnit returns the metres in a unit of length.
func parseUnit(p *Parser) float64 {
	metres, known := geo.Unit(p.Keyword())
	p.Check(known, "ERR unsupported unit provided. please use M, KM, FT, MI")
	return metres
}

// fixed writes f as C's %f does.
func fixed(f float64, decimals int) string {
	if math.IsInf(f, 0) {
		return num.FormatFloat(f)
	}
	return strconv.FormatFloat(f, 'f', decimals, 64)
}

func positionReply(point geo.Point) reply.Value {
	coordinate := func(degrees float64) reply.Value {
		return reply.Decimal(strings.TrimSuffix(strings.TrimRight(fixed(degrees, 17), "0"), "."))
	}
	return reply.Array{coordinate(point.Lon), coordinate(point.Lat)}
}

func geohashReply(point geo.Point) reply.Value { return reply.Bulk(point.Geohash()) }

// distanceReply is a string with four decimals, in both protocols.
func distanceReply(distance float64) reply.Value {
	return reply.Bulk(fixed(math.RoundToEven(distance*1e4)/1e4, 4))
}

func geoadd(c *Call) reply.Value {
	var o ZAddOptions
	p := c.Parse(1)
	for p.More() && (Is(p.Rest[0], "NX") || Is(p.Rest[0], "XX") || Is(p.Rest[0], "CH")) {
		o.take(p)
	}
	p.Check(len(p.Rest) > 0 && len(p.Rest)%3 == 0 && (!o.NX || !o.XX), ErrSyntax)
	items := make([]store.Scored, 0, len(p.Rest)/3)
	for p.More() {
		if point := parsePoint(p); p.Err == nil {
			items = append(items, store.Scored{Score: point.Score(), Member: p.Next()})
		}
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return o.Add(c, c.Args[0], items)
}

func describePlaces(describe func(geo.Point) reply.Value, missing reply.Value) Handler {
	return func(c *Call) reply.Value {
		z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
		if err != nil {
			return reply.Fail(err)
		}
		out, room := make(reply.Array, len(c.Args)-1), c.Room
		for i, member := range c.Args[1:] {
			out[i] = missing
			if score, found := z.Score(member); found {
				out[i] = describe(geo.PointOf(score))
			}
			if !room.Take(out[i]) {
				return ErrReplyTooLarge
			}
		}
		return out
	}
}

func geodist(c *Call) reply.Value {
	unit := 1.0
	p := c.Parse(3)
	if p.Check(len(p.Rest) <= 1, ErrSyntax); p.More() {
		unit = parseUnit(p)
	}
	z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	from, hasFrom := z.Score(c.Args[1])
	to, hasTo := z.Score(c.Args[2])
	if !hasFrom || !hasTo {
		return reply.Nil
	}
	return distanceReply(geo.FullDistance(geo.PointOf(from), geo.PointOf(to)) / unit)
}
