module kvplay

go 1.26.0

require (
	github.com/BurntSushi/toml v1.6.0
	github.com/google/shlex v0.0.0-20191202100458-e7afc7fbc510
	github.com/tidwall/btree v1.8.2
	github.com/yuin/goldmark v1.8.7
	github.com/zeebo/xxh3 v1.1.0
	go.yaml.in/yaml/v3 v3.0.6
	golang.org/x/text v0.45.0
)

require (
	github.com/klauspost/cpuid/v2 v2.2.10 // indirect
	golang.org/x/sys v0.30.0 // indirect
)

require (
	github.com/blevesearch/snowballstem v0.9.0
	github.com/yuin/gopher-lua v1.1.2
)

ignore (
	./dist
	./node_modules
)
