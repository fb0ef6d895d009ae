// Package cli is the kvplay command: its arguments, its help and its exit codes.
// It may import check and site.
package cli

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"kvplay/tutorials/check"
	"kvplay/tutorials/page"
	"kvplay/tutorials/site"
)

const help = `kvplay checks the Redis examples in Markdown pages, and builds a site where they run.

Usage:
  kvplay check [options] FILE|DIR...
  kvplay build [options] DIR
  kvplay copy DIR
  kvplay serve [--port N]

check runs each example and compares its replies with the documented ones.
  --update           Rewrite the wrong replies, and nothing else
  --json             Print the result as JSON

build makes a static site with navigation and live consoles.
  -o, --out PATH     Where to write it (default: site, or site.html)
  --single-file      Make one HTML file that works offline
  --title TEXT       The site's name (default: the book's, or the folder's)
  --link LABEL=URL   Add a link to the header; may be repeated
  --script URL       Add a script to every page; may be repeated
  --assets-url URL   Use the kvplay files served there instead of copying them
  --dist DIR         Where to copy them from (default: beside this command)

copy puts kvplay.js and the files that it needs in a folder of your own site.

serve runs an engine for Redis clients on 127.0.0.1, for learning and tests.
  -p, --port N       Where to listen (default: 6379; 0 takes a free port)

  -h, --help         Print this help
  -v, --version      Print the version

In a page, write fresh, continue or skip after a fence's language, or put
<!-- kvplay: skip --> before any block.

Exit codes: 0 done, and all replies match; 1 a reply differs; 2 a wrong call, an
unreadable file, or no example found.
`

// Host is what the command needs of the process that runs it.
type Host struct {
	Args           []string // without the program's name
	Version        string
	Dist           string // the folder of kvplay's built files
	Stdout, Stderr io.Writer
	// IsTerminal says that someone is watching Stderr, and InActions that GitHub Actions is.
	IsTerminal, InActions bool
}

const failed = 2

// Run carries out a call and returns its exit code.
func Run(h Host) int {
	code, err := h.run()
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(h.Stdout, help)
		return 0
	case err != nil:
		fmt.Fprintln(h.Stderr, "kvplay:", err)
		return failed
	}
	return code
}

func usageError(format string, args ...any) error {
	return fmt.Errorf(format+"\nRun kvplay --help for the usage.", args...)
}

func (h Host) run() (int, error) {
	if len(h.Args) == 0 {
		fmt.Fprint(h.Stderr, help)
		return failed, nil
	}
	switch name, args := h.Args[0], h.Args[1:]; name {
	case "check":
		return h.check(args)
	case "build":
		return 0, h.build(args)
	case "copy":
		return 0, h.copy(args)
	case "-h", "--help", "help":
		return 0, flag.ErrHelp
	case "-v", "-V", "--version", "version":
		fmt.Fprintln(h.Stdout, h.Version)
		return 0, nil
	default:
		return 0, usageError("%q is not a command; the commands are check, build, copy and serve", name)
	}
}

// parse reads options wherever they stand, and returns the other arguments.
func parse(flags *flag.FlagSet, args []string) (paths []string, err error) {
	var literal []string
	if at := slices.Index(args, "--"); at >= 0 {
		args, literal = args[:at], args[at+1:]
	}
	flags.SetOutput(io.Discard)
	for len(args) > 0 {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usageError("%s", strings.Replace(err.Error(), "flag provided but not defined: -", flags.Name()+" has no option --", 1))
		}
		if args = flags.Args(); len(args) > 0 {
			paths, args = append(paths, args[0]), args[1:]
		}
	}
	return append(paths, literal...), nil
}

func (h Host) check(args []string) (int, error) {
	flags := flag.NewFlagSet("check", flag.ContinueOnError)
	update, asJSON := flags.Bool("update", false, ""), flags.Bool("json", false, "")
	paths, err := parse(flags, args)
	if err != nil {
		return 0, err
	}
	if len(paths) == 0 {
		return 0, usageError("check needs a file or a folder")
	}
	options, bar := check.Options{Update: *update}, progress{out: h.Stderr, next: time.Now().Add(progressDelay)}
	if h.IsTerminal {
		options.Progress = bar.show
	}
	report := check.Paths(paths, options)
	bar.erase()
	if *asJSON {
		encoder := json.NewEncoder(h.Stdout)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(report)
	} else {
		report.Print(h.Stdout)
	}
	if h.InActions && *asJSON { // The runner reads both streams, and Stdout must stay JSON.
		report.Annotate(h.Stderr)
	} else if h.InActions {
		report.Annotate(h.Stdout)
	}
	h.warn(report.Warnings)
	for _, fault := range report.Errors {
		fmt.Fprintln(h.Stderr, "kvplay:", fault)
	}
	return report.ExitCode(), err
}

func (h Host) warn(warnings []*page.Error) {
	for _, warning := range warnings {
		fmt.Fprintln(h.Stderr, "kvplay: warning:", warning)
	}
}

func (h Host) build(args []string) error {
	var o site.Options
	var out string
	flags := flag.NewFlagSet("build", flag.ContinueOnError)
	flags.StringVar(&out, "o", "", "")
	flags.StringVar(&out, "out", "", "")
	flags.BoolVar(&o.SingleFile, "single-file", false, "")
	flags.StringVar(&o.Title, "title", "", "")
	flags.StringVar(&o.AssetsURL, "assets-url", "", "")
	flags.StringVar(&h.Dist, "dist", h.Dist, "")
	flags.Func("script", "", func(url string) error {
		o.Scripts = append(o.Scripts, url)
		return nil
	})
	flags.Func("link", "", func(link string) error {
		label, url, _ := strings.Cut(link, "=")
		if o.Links = append(o.Links, site.Link{Label: label, URL: url}); label == "" || url == "" {
			return errors.New("write it as LABEL=URL")
		}
		return nil
	})
	paths, err := parse(flags, args)
	switch {
	case err != nil:
		return err
	case len(paths) != 1:
		return usageError("build needs one folder")
	case o.SingleFile && o.AssetsURL != "":
		return usageError("a single file carries its own assets, so --assets-url does not apply")
	}
	o.Source, o.Assets = paths[0], os.DirFS(h.Dist)
	return h.write(o, outputPath(out, o.SingleFile))
}

func (h Host) write(o site.Options, out string) error {
	s, err := site.Read(o)
	if err != nil {
		return err
	}
	h.warn(s.Warnings)
	if err := s.Write(out); err != nil {
		return err
	}
	pages := fmt.Sprintf("%d pages", s.Pages())
	if s.Pages() == 1 {
		pages = "1 page"
	}
	fmt.Fprintf(h.Stdout, "Wrote %s to %s\n", pages, out)
	if !o.SingleFile {
		fmt.Fprintln(h.Stdout, "Its consoles need a web server. To open it from disk, build with --single-file.")
	}
	return nil
}

func (h Host) copy(args []string) error {
	flags := flag.NewFlagSet("copy", flag.ContinueOnError)
	flags.StringVar(&h.Dist, "dist", h.Dist, "")
	paths, err := parse(flags, args)
	if err != nil {
		return err
	}
	if len(paths) != 1 {
		return usageError("copy needs one folder, such as static/kvplay")
	}
	count, err := site.Copy(os.DirFS(h.Dist), paths[0])
	if err == nil {
		fmt.Fprintf(h.Stdout, "Copied %d files to %s\n", count, paths[0])
	}
	return err
}

// outputPath takes any path that does not name an HTML file as a folder.
func outputPath(out string, singleFile bool) string {
	switch {
	case out == "" && singleFile:
		return "site.html"
	case out == "":
		return "site"
	case singleFile && !strings.HasPrefix(strings.ToLower(filepath.Ext(out)), ".htm"):
		return filepath.Join(out, "index.html")
	}
	return out
}
