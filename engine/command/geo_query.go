package command

import (
	"kvplay/engine/geo"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// geoQuery is what GEOSEARCH, GEORADIUS and their kind were asked.
type geoQuery struct {
	places *store.SortedSet // empty for a missing key
	area   geo.Area

	order string // "ASC", "DESC" or ""
	count int64  // 0 for all
	any   bool

	withDistance, withHash, withPosition bool

	destination   *string
	storeDistance bool
}

func (q *geoQuery) detailed() bool { return q.withDistance || q.withHash || q.withPosition }

func (q *geoQuery) parseAroundPoint(c *Call, p *Parser) {
	q.area.Centre = parsePoint(p)
	q.parseRadius(p)
	q.parseRadiusOptions(c, p)
}

func (q *geoQuery) parseAroundMember(c *Call, p *Parser) {
	q.parseMember(p)
	if q.places.Empty() {
		p.Take(2) // Redis does not look at the radius for a missing key.
	} else {
		q.parseRadius(p)
	}
	q.parseRadiusOptions(c, p)
}

func (q *geoQuery) parseRadiusOptions(c *Call, p *Parser) {
	for p.More() {
		if option := p.Keyword(); (option == "STORE" || option == "STOREDIST") && c.Spec.Has(Write) {
			q.destination, q.storeDistance = new(p.Next()), option == "STOREDIST"
		} else {
			q.parseOption(p, option)
		}
	}
	q.checkStore(p, "STORE option in GEORADIUS")
}

func (q *geoQuery) parseSearch(c *Call, p *Parser) {
	if c.Spec.Has(Write) {
		q.destination = &c.Args[0]
	}
	var from, by string
	// choose lets an option with enough arguments repeat, but not follow its rival.
	choose := func(chosen *string, option string, arguments int) {
		p.Check((*chosen == "" || *chosen == option) && len(p.Rest) >= arguments, ErrSyntax)
		*chosen = option
	}
	for p.More() {
		switch option := p.Keyword(); option {
		case "FROMMEMBER":
			choose(&from, option, 1)
			q.parseMember(p)
		case "FROMLONLAT":
			choose(&from, option, 2)
			q.area.Centre = parsePoint(p)
		case "BYRADIUS":
			choose(&by, option, 2)
			q.parseRadius(p)
		case "BYBOX":
			choose(&by, option, 3)
			q.parseBox(p)
		case "STOREDIST":
			p.Check(q.destination != nil, ErrSyntax)
			q.storeDistance = true
		default:
			q.parseOption(p, option)
		}
	}
	q.checkStore(p, "GEOSEARCHSTORE")
	p.Check(from != "", reply.Error("ERR exactly one of FROMMEMBER or FROMLONLAT can be specified for "+c.Words[0]))
	p.Check(by != "", reply.Error("ERR exactly one of BYRADIUS and BYBOX can be specified for "+c.Words[0]))
}

// parseOption reads an option that every search has.
func (q *geoQuery) parseOption(p *Parser, option string) {
	switch option {
	case "WITHDIST":
		q.withDistance = true
	case "WITHHASH":
		q.withHash = true
	case "WITHCOORD":
		q.withPosition = true
	case "ANY":
		q.any = true
	case "ASC", "DESC":
		q.order = option
	case "COUNT":
		q.count = p.Int()
		p.Check(q.count > 0, "ERR COUNT must be > 0")
	default:
		p.Fail(ErrSyntax)
	}
}

func (q *geoQuery) checkStore(p *Parser, what reply.Error) {
	p.Check(q.destination == nil || !q.detailed(), "ERR "+what+" is not compatible with WITHDIST, WITHHASH and WITHCOORD options")
}

func (q *geoQuery) parseMember(p *Parser) {
	score, found := q.places.Score(p.Next())
	p.Check(found || q.places.Empty(), "ERR could not decode requested zset member")
	q.area.Centre = geo.PointOf(score)
}

func (q *geoQuery) parseRadius(p *Parser) {
	radius := p.FloatOr("ERR need numeric radius")
	p.Check(radius >= 0, "ERR radius cannot be negative")
	q.area.HalfWidth, q.area.HalfHeight, q.area.Unit = radius, radius, parseUnit(p)
}

func (q *geoQuery) parseBox(p *Parser) {
	width, height := p.FloatOr("ERR need numeric width"), p.FloatOr("ERR need numeric height")
	p.Check(width >= 0 && height >= 0, "ERR height or width cannot be negative")
	q.area.IsBox, q.area.HalfWidth, q.area.HalfHeight, q.area.Unit = true, width/2, height/2, parseUnit(p)
}
