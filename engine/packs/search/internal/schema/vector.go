package schema

import (
	"slices"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/embedding"
)

// VectorOptions describe a VECTOR field. Search is exact whatever the Algorithm is.
type VectorOptions struct {
	embedding.Format
	Algorithm string
	// M and Construction tune an HNSW graph, and are only reported.
	M, Construction int
}

const maxDim = 32768

// tunings are the counts that each algorithm takes besides its format.
var tunings = map[string][]string{
	"FLAT":       {"INITIAL_CAP", "BLOCK_SIZE"},
	"HNSW":       {"INITIAL_CAP", "BLOCK_SIZE", "M", "EF_CONSTRUCTION", "EF_RUNTIME"},
	"SVS-VAMANA": {"CONSTRUCTION_WINDOW_SIZE", "GRAPH_MAX_DEGREE", "SEARCH_WINDOW_SIZE", "TRAINING_THRESHOLD", "REDUCE"},
}

func (v *VectorOptions) parse(r *args.Reader) {
	const algorithm = "vector similarity algorithm"
	*v = VectorOptions{Algorithm: command.Upper(r.Text(algorithm)), M: 16, Construction: 200}
	if tunings[v.Algorithm] == nil {
		r.Bad(algorithm, "Unknown argument")
	}
	count := r.Whole("vector similarity number of parameters", 0)
	if count%2 == 1 {
		r.Refuse("Bad number of arguments for vector similarity index: got " + strconv.Itoa(count) +
			" but expected even number (as algorithm parameters should be submitted as named arguments)")
	}
	for read := 0; read < count && r.Err == nil; read += 2 {
		if !r.More() {
			r.Refuse("Expected " + strconv.Itoa(count) + " parameters but got " + strconv.Itoa(read))
		}
		v.parseOption(r, r.Next())
	}
	require := func(given bool, option string) {
		if !given {
			r.Refuse("Missing mandatory parameter: cannot create " + v.Algorithm + " index without specifying " + option + " argument")
		}
	}
	require(v.Type != "", "TYPE")
	require(v.Dim != 0, "DIM")
	require(v.Metric != "", "DISTANCE_METRIC")
}

func (v *VectorOptions) parseOption(r *args.Reader, given string) {
	option := command.Upper(given)
	index := "vector similarity " + v.Algorithm + " index "
	switch name := index + "`" + option + "`"; {
	case option == "TYPE":
		if v.Type = command.Upper(r.Text(name)); embedding.Widths[v.Type] == 0 {
			r.Bad(name, "Unknown argument")
		}
	case option == "DISTANCE_METRIC":
		if v.Metric = command.Upper(r.Text(name)); !slices.Contains(embedding.Metrics, v.Metric) {
			r.Bad(name, "Unknown argument")
		}
	case option == "DIM":
		v.Dim = r.Whole(name, 1)
		r.Check(v.Dim <= maxDim, "ERR the vector would exceed the playground's limit of 32768 dimensions")
	case option == "EPSILON" && v.Algorithm != "FLAT":
		r.Number(name)
	case option == "COMPRESSION" && v.Algorithm == "SVS-VAMANA":
		r.Text(name)
	case !slices.Contains(tunings[v.Algorithm], option):
		r.Bad("algorithm "+v.Algorithm, given)
	case option == "M":
		v.M = r.Whole(name, 1)
	case option == "EF_CONSTRUCTION":
		v.Construction = r.Whole(name, 1)
	default:
		r.Whole(name, 0)
	}
}
