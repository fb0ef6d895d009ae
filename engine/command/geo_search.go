package command

import (
	"kvplay/engine/geo"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	unitSyntax      = "<M | KM | FT | MI>"
	geoWithSyntax   = " [WITHCOORD] [WITHDIST] [WITHHASH]"
	geoRadiusSyntax = " radius " + unitSyntax + geoWithSyntax + " [COUNT count [ANY]] [ASC | DESC]"
	geoStoreSyntax  = " [STORE key | STOREDIST key]"
	geoSearchSyntax = " <FROMMEMBER member | FROMLONLAT longitude latitude> <BYRADIUS radius " + unitSyntax +
		" | BYBOX width height " + unitSyntax + "> [ASC | DESC] [COUNT count [ANY]]"
)

var geoSearchCommands = []Spec{
	{Name: "GEOSEARCH", Arity: -7, Flags: ReadOnly, Keys: OneKey, Run: searchPlaces(0, (*geoQuery).parseSearch), Since: "6.2.0",
		Syntax: "key" + geoSearchSyntax + geoWithSyntax, Summary: "Lists the places within a circle or a box."},
	{Name: "GEOSEARCHSTORE", Arity: -8, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Overwrites, LaterUse: Reads, Run: searchPlaces(1, (*geoQuery).parseSearch), Since: "6.2.0",
		Syntax: "destination source" + geoSearchSyntax + " [STOREDIST]", Summary: "Saves the result of GEOSEARCH as a sorted set."},
	{Name: "GEORADIUS", Arity: -6, Flags: Write | DenyOOM, Keys: geoRadiusKeys(6), Run: searchPlaces(0, (*geoQuery).parseAroundPoint),
		Use: Reads, LaterUse: Overwrites, Keywords: []Keyword{{"STORE", 6, false}, {"STOREDIST", 6, false}}, Event: "georadiusstore", Since: "3.2.0",
		Syntax: "key longitude latitude" + geoRadiusSyntax + geoStoreSyntax, Summary: "Lists or saves the places near a position. GEOSEARCH replaces it."},
	{Name: "GEORADIUS_RO", Arity: -6, Flags: ReadOnly, Keys: OneKey, Run: searchPlaces(0, (*geoQuery).parseAroundPoint), Since: "3.2.10",
		Syntax: "key longitude latitude" + geoRadiusSyntax, Summary: "Lists the places near a position. GEOSEARCH replaces it."},
	{Name: "GEORADIUSBYMEMBER", Arity: -5, Flags: Write | DenyOOM, Keys: geoRadiusKeys(5), Run: searchPlaces(0, (*geoQuery).parseAroundMember),
		Use: Reads, LaterUse: Overwrites, Keywords: []Keyword{{"STORE", 5, false}, {"STOREDIST", 5, false}}, Event: "georadiusstore", Since: "3.2.0",
		Syntax: "key member" + geoRadiusSyntax + geoStoreSyntax, Summary: "Lists or saves the places near another. GEOSEARCH replaces it."},
	{Name: "GEORADIUSBYMEMBER_RO", Arity: -5, Flags: ReadOnly, Keys: OneKey, Run: searchPlaces(0, (*geoQuery).parseAroundMember), Since: "3.2.10",
		Syntax: "key member" + geoRadiusSyntax, Summary: "Lists the places near another. GEOSEARCH replaces it."},
}

// geoRadiusKeys finds the source, and the destinations among the options from a position on.
func geoRadiusKeys(options int) Keys {
	keys := OneKey
	keys.Find = func(words []string) (positions []int) {
		for _, keyword := range [...]string{"STORE", "STOREDIST"} {
			for i := options; i+1 < len(words); i++ {
				if Is(words[i], keyword) {
					positions = append(positions, i+1)
					break
				}
			}
		}
		return positions
	}
	return keys
}

// searchPlaces makes a handler from the index of its source key and the parser of what follows.
func searchPlaces(source int, parse func(*geoQuery, *Call, *Parser)) Handler {
	return func(c *Call) reply.Value {
		z, err := store.Read[store.SortedSet](c.DB, c.Args[source])
		if err != nil {
			return reply.Fail(err)
		}
		q := geoQuery{places: z}
		p := c.Parse(source + 1)
		parse(&q, c, p)
		if p.Check(!q.any || q.count > 0, "ERR the ANY argument requires COUNT argument"); p.Err != nil {
			return reply.Fail(p.Err)
		}
		hits := q.arrange(q.find())
		if q.destination != nil {
			return c.StoreResult(*q.destination, q.collect(c.DB, hits))
		}
		out, room := make(reply.Array, len(hits)), c.Room
		for i, hit := range hits {
			out[i] = q.describe(hit)
			if room.Used += reply.ElementSize; !room.Take(out[i]) {
				return ErrReplyTooLarge
			}
		}
		return out
	}
}

// geoHit is a place in the area, with its distance from the centre.
type geoHit struct {
	store.Scored
	metres float64
}

func (q *geoQuery) find() (hits []geoHit) {
	if q.places.Empty() {
		return nil
	}
	rankOf := func(score float64) int {
		return q.places.Search(func(item store.Scored) bool { return item.Score >= score })
	}
	const batch = 256 // so that ANY can stop early
	for _, span := range q.area.Spans() {
		for from, to := rankOf(span.From), rankOf(span.To); from < to; from += batch {
			for _, item := range q.places.Range(from, min(from+batch, to)) {
				if metres, inside := q.area.Reach(geo.PointOf(item.Score)); inside {
					hits = append(hits, geoHit{item, metres})
				}
				if q.any && int64(len(hits)) == q.count {
					return hits
				}
			}
		}
	}
	return hits
}

// arrange sorts and cuts. A COUNT without ANY asks for the nearest.
func (q *geoQuery) arrange(hits []geoHit) []geoHit {
	if q.order == "" && (q.count == 0 || q.any) {
		return hits
	}
	q.settleCloseCalls(hits)
	less := func(a, b geoHit) bool { return a.metres < b.metres }
	if q.order == "DESC" {
		less = func(a, b geoHit) bool { return a.metres > b.metres }
	}
	if q.count > 0 && q.count < int64(len(hits)) {
		return SortedForPart(hits, less)[:q.count]
	}
	return Sorted(hits, less)
}

// settleCloseCalls measures again the hits whose order hangs on the last digits, as that
// of places to either side of the centre does.
func (q *geoQuery) settleCloseCalls(hits []geoHit) {
	order := sortedIndexes(len(hits), func(i, j int) bool { return hits[i].metres < hits[j].metres })
	for i := 1; i < len(order); i++ {
		if a, b := &hits[order[i-1]], &hits[order[i]]; b.metres-a.metres < b.metres*1e-13 {
			a.metres, b.metres = q.fullDistance(*a), q.fullDistance(*b)
		}
	}
}

func (q *geoQuery) fullDistance(hit geoHit) float64 {
	return geo.FullDistance(q.area.Centre, geo.PointOf(hit.Score))
}

func (q *geoQuery) collect(db *store.DB, hits []geoHit) *store.SortedSet {
	result := store.Make[store.SortedSet](db)
	for _, hit := range hits {
		if q.storeDistance {
			hit.Score = q.fullDistance(hit) / q.area.Unit
		}
		result.Set(hit.Member, hit.Score)
	}
	return result
}

func (q *geoQuery) describe(hit geoHit) reply.Value {
	if !q.detailed() {
		return reply.Bulk(hit.Member)
	}
	item := reply.Array{reply.Bulk(hit.Member)}
	if q.withDistance {
		item = append(item, distanceReply(hit.metres/q.area.Unit))
	}
	if q.withHash {
		item = append(item, reply.Int(hit.Score))
	}
	if q.withPosition {
		item = append(item, positionReply(geo.PointOf(hit.Score)))
	}
	return item
}
