package search

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/reply"
)

func (s *state) info(e *entry, c *command.Call) (reply.Value, error) {
	var out pairs
	var attributes, statistics reply.Array
	for _, f := range e.Schema.Fields {
		attributes = append(attributes, describeField(f, c.Protocol))
		field := identify(f)
		field.add("Index Errors", describeFailures(e.Columns[f.Number].Failures))
		statistics = append(statistics, reply.Map(field))
	}
	options := slices.DeleteFunc(slices.Clone(e.Schema.Options), func(o string) bool { return o == "SKIPINITIALSCAN" || o == "ASYNC" })
	out.add("index_name", status(e.Name))
	out.add("index_options", reply.Array(statuses(options)))
	out.add("index_definition", describeDefinition(e.Schema))
	out.add("attributes", attributes)
	describeSize(&out, e.Index)
	out.add("hash_indexing_failures", reply.Int(e.Failures.Count))
	out.add("total_indexing_time", reply.Double(0))
	out.add("indexing", reply.Int(0))
	out.add("percent_indexed", reply.Double(1))
	s.describeUse(&out, e)
	out.add("Index Errors", describeFailures(e.Failures))
	out.add("field statistics", statistics)
	return reply.Map(out), nil
}

func describeDefinition(s *schema.Schema) reply.Value {
	var out pairs
	optional := func(name, text string) {
		if text != "" {
			out.add(name, status(text))
		}
	}
	out.add("key_type", reply.Status(choose(s.OnJSON, "JSON", "HASH")))
	out.add("prefixes", reply.Array(statuses(s.Prefixes)))
	if s.Filter != nil {
		optional("filter", s.Filter.Text)
	}
	optional("default_language", choose(s.Language == words.English, "", s.Language.Name))
	optional("language_field", s.LanguageField)
	out.add("default_score", reply.Double(s.Score))
	optional("score_field", s.ScoreField)
	optional("payload_field", s.PayloadField)
	out.add("indexes_all", reply.Status(strconv.FormatBool(s.IndexAll)))
	return reply.Map(out)
}

func choose(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func identify(f *schema.Field) (out pairs) {
	out.add("identifier", status(f.Identifier))
	out.add("attribute", status(f.Name))
	return out
}

func describeField(f *schema.Field, protocol int) reply.Value {
	out := identify(f)
	out.add("type", reply.Status(f.Type))
	switch v := f.Vectors; f.Type {
	case schema.Text:
		out.add("WEIGHT", reply.Double(f.Weight))
	case schema.Tag:
		out.add("SEPARATOR", status(f.Separator))
	case schema.Shape:
		out.add("coord_system", reply.Status(choose(f.Flat, "FLAT", "SPHERICAL")))
	case schema.Vector:
		out.add("algorithm", reply.Status(v.Algorithm))
		out.add("data_type", reply.Status(v.Type))
		out.add("dim", reply.Int(v.Dim))
		if out.add("distance_metric", reply.Status(v.Metric)); v.Algorithm == "HNSW" {
			out.add("M", reply.Int(v.M))
			out.add("ef_construction", reply.Int(v.Construction))
		}
	}
	flags := reply.Array{}
	flag := func(set bool, name string) {
		if set {
			flags = append(flags, reply.Status(name))
		}
	}
	flag(f.CaseSensitive, "CASESENSITIVE")
	flag(f.Sortable, "SORTABLE")
	flag(f.Unnormalized, "UNF")
	flag(f.NoStem, "NOSTEM")
	flag(f.NoIndex, "NOINDEX")
	flag(f.SuffixTrie, "WITHSUFFIXTRIE")
	flag(f.IndexEmpty, "INDEXEMPTY")
	flag(f.IndexMissing, "INDEXMISSING")
	if protocol == 2 {
		return append(reply.Array(out), flags...)
	}
	out.add("flags", flags)
	return reply.Map(out)
}

// describeSize gives this engine's own memory, as a whole: it has none of a server's separate parts.
func describeSize(out *pairs, ix *index.Index) {
	megabytes := reply.Double(float64(ix.Bytes()) / (1 << 20))
	out.add("num_docs", reply.Int(ix.Docs.Len()))
	out.add("max_doc_id", reply.Int(ix.LastID))
	out.add("num_terms", reply.Int(ix.Terms.Len()))
	out.add("num_records", reply.Int(ix.Records))
	out.add("inverted_sz_mb", megabytes)
	for _, part := range []string{
		"vector_index_sz_mb", "total_inverted_index_blocks", "offset_vectors_sz_mb", "doc_table_size_mb", "sortable_values_size_mb",
		"key_table_size_mb", "tag_overhead_sz_mb", "text_overhead_sz_mb",
	} {
		out.add(part, reply.Double(0))
	}
	out.add("total_index_memory_sz_mb", megabytes)
	out.add("geoshapes_sz_mb", reply.Double(0))
	out.add("records_per_doc_avg", reply.Double(float32(ix.Records)/float32(ix.Docs.Len())))
	out.add("bytes_per_record_avg", reply.Double(float32(ix.Bytes())/float32(max(1, ix.Records))))
	out.add("offsets_per_term_avg", reply.Double(math.NaN()))
	out.add("offset_bits_per_record_avg", reply.Double(math.NaN()))
}

func (s *state) describeUse(out *pairs, e *entry) {
	var collector, cursors, dialects pairs
	uses, open := int64(1), 0 // FT.INFO itself is a use.
	for i, count := range e.uses {
		uses += count
		dialects.add("dialect_"+strconv.Itoa(i+1), reply.Flag(count > 0))
	}
	for _, other := range s.indexes.All() {
		open += len((*other).cursors)
	}
	for _, name := range []string{
		"bytes_collected", "total_ms_run", "total_cycles", "average_cycle_time_ms", "last_run_time_ms", "gc_numeric_trees_missed", "gc_blocks_denied",
	} {
		collector.add(name, reply.Decimal(choose(name == "average_cycle_time_ms", "nan", "0")))
	}
	cursors.add("global_idle", reply.Int(open))
	cursors.add("global_total", reply.Int(open))
	cursors.add("index_capacity", reply.Int(maxCursors))
	cursors.add("index_total", reply.Int(len(e.cursors)))
	out.add("number_of_uses", reply.Int(uses))
	out.add("cleaning", reply.Int(0))
	out.add("gc_stats", reply.Map(collector))
	if out.add("cursor_stats", reply.Map(cursors)); e.Schema.OwnStops {
		out.add("stopwords_list", reply.Strings(e.Schema.Stops))
	}
	out.add("dialect_stats", reply.Map(dialects))
}

func describeFailures(f index.Failures) reply.Value {
	var out pairs
	out.add("indexing failures", reply.Int(f.Count))
	out.add("last indexing error", status(cmp.Or(f.Error, "N/A")))
	out.add("last indexing error key", reply.Bulk(choose(f.Count > 0, f.Key, "N/A")))
	return reply.Map(out)
}
