package index

import (
	"strconv"

	"kvplay/engine/num"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/packs/search/internal/embedding"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/shape"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/store"
)

// valueGap is the positions between two strings of one JSON field, so that no phrase spans them.
const valueGap = 100

func (d *draft) readField(f *schema.Field) {
	column, part := d.ix.Columns[f.Number], Part{field: f.Number, First: d.position + 1}
	d.tags = store.Dict[*struct{}]{}
	var found bool
	if d.from.Hash != nil {
		var text string
		if text, found = d.from.Hash.Get(f.Identifier); found && !f.NoIndex {
			d.addText(f, &part, text)
		}
	} else {
		matches := d.from.Select(f.Path, &d.budget)
		if found = len(matches) > 0; !f.NoIndex {
			d.addMatches(f, &part, matches)
		}
	}
	if !found && f.IndexMissing {
		d.addTo(&column.Missing)
	}
	if part.Vectors != nil || part.Shape != nil {
		d.addTo(&column.Present)
	}
	if found && f.Type != schema.Tag && d.grow(partBytes) {
		d.parts = append(d.parts, part)
	}
}

// addText takes a hash's value, or a JSON string.
func (d *draft) addText(f *schema.Field, part *Part, text string) {
	switch f.Type {
	case schema.Text:
		d.addWords(f, text)
	case schema.Tag:
		d.addTags(f, text)
	case schema.Numeric:
		number, ok := num.ParseFloat(text)
		if !ok {
			d.refuse("Invalid numeric value: '" + text + "'")
		}
		d.addNumber(part, number)
	case schema.Geo:
		switch place, ok := value.ParsePlace(text); {
		case !ok:
			d.refuse("Invalid geo string")
		case !place.Valid():
			d.refuse("Invalid geo coordinates: " + value.Format(place.Lon, 'f', 6) + ", " + value.Format(place.Lat, 'f', 6))
		default:
			d.addNumber(part, place.Score())
		}
	case schema.Shape:
		if d.grow(6 * int64(len(text))) {
			parsed, err := shape.Parse(text)
			part.Shape = parsed
			d.budget.Fail(err)
		}
	case schema.Vector:
		if size := f.Vectors.BlobSize(); len(text) != size {
			d.refuse("Could not add vector with blob size " + strconv.Itoa(len(text)) + " (expected size " + strconv.Itoa(size) + ")")
			return
		}
		d.addVector(part, f.Vectors.FromBlob(text))
	}
}

func (d *draft) addNumber(part *Part, number float64) {
	part.Numbers = append(part.Numbers, number)
	d.grow(numberBytes)
}

func (d *draft) addVector(part *Part, vector embedding.Vector) {
	part.Vectors = append(part.Vectors, vector)
	d.grow(vector.Bytes())
}

// addMatches takes what a path selects. One array stands for its elements.
func (d *draft) addMatches(f *schema.Field, part *Part, matches []*jsonvalue.Value) {
	if len(matches) == 1 && matches[0].Kind() == jsonvalue.Array && f.Type != schema.Vector {
		matches = matches[0].Items()
	}
	if len(matches) > 1 && f.Type == schema.Shape {
		d.refuse("GEOSHAPE field does not support multiple values")
	}
	for i, v := range matches {
		if !d.budget.Read(v.Len()) {
			return
		}
		if i > 0 && f.Type == schema.Text {
			d.position += valueGap - 1
		}
		d.addJSON(f, part, v)
	}
}

func (d *draft) addJSON(f *schema.Field, part *Part, v *jsonvalue.Value) {
	switch kind := v.Kind(); {
	case kind == jsonvalue.Null:
	case kind == jsonvalue.String && f.Type != schema.Numeric && f.Type != schema.Vector:
		d.addText(f, part, v.Text())
	case kind == jsonvalue.Boolean && f.Type == schema.Tag:
		d.addTags(f, v.String())
	case v.IsNumeric() && f.Type == schema.Numeric:
		d.addNumber(part, v.Float())
	case kind == jsonvalue.Array && f.Type == schema.Vector:
		d.addComponents(f, part, v.Items())
	default:
		d.refuse("Invalid JSON type: " + kind.String() + " cannot represent a " + f.Type + " field")
	}
}

func (d *draft) addComponents(f *schema.Field, part *Part, items []*jsonvalue.Value) {
	if dim := f.Vectors.Dim; len(items) != dim {
		d.refuse("Invalid vector length. Expected " + strconv.Itoa(dim) + ", got " + strconv.Itoa(len(items)))
		return
	}
	d.addVector(part, f.Vectors.FromNumbers(func(i int) float64 {
		if !items[i].IsNumeric() {
			d.refuse("Invalid vector element at index " + strconv.Itoa(i))
		}
		return items[i].Float()
	}))
}
