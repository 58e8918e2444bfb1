package main

import (
	"context"
	"net/http"
	"slices"

	"github.com/alecthomas/kong"

	"ficha/fixtures"
	"ficha/fixtures/replay"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/internal/stack"
)

func init() { register("replay", "Run cases with known outcomes through the checks.", &replayCmd{}) }

type replayCmd struct {
	Dir      string `arg:"" optional:"" help:"A folder of cases (default: the built-in ones)."`
	Only     string `help:"Run only the cases whose names contain this." placeholder:"TEXT"`
	Slot     string `help:"What the loose files are: face, finger, signature or record (default: by name, then by looks)." placeholder:"SLOT"`
	DPI      uint16 `name:"dpi" help:"Resolution of the prints, if their files do not say." placeholder:"N"`
	Record   bool   `help:"Write what each case gives as its expectation."`
	Workers  int    `help:"How many cases run at once (default: one for each core)." placeholder:"N"`
	Baseline string `help:"Show what moved since these results." placeholder:"FILE" group:"Reports"`
	Results  string `help:"Write the results, to serve as a baseline." placeholder:"FILE" group:"Reports"`
	HTML     string `name:"html" help:"Write one page with thumbnails and histograms." placeholder:"FILE" group:"Reports"`
	JUnit    string `name:"junit" help:"Write JUnit XML." placeholder:"FILE" group:"Reports"`
	CSV      string `name:"csv" help:"Write every verdict and measure as CSV." placeholder:"FILE" group:"Reports"`
	Submit   bool   `help:"Also send whole enrollments, which the server stores and may issue." group:"Server"`
	Stored   bool   `help:"Judge the stored enrollments again, changing none. --data or --database-url implies it." group:"Storage"`
	stack.CheckFlags
	stack.StoreFlags
	serverFlags
}

// mostReplayWorkers bounds the memory and the processes that a mistyped number can ask for.
const mostReplayWorkers = 256

func (c *replayCmd) Run(ctx context.Context, out *output, line *kong.Context) error {
	if err := c.settle(line); err != nil {
		return err
	}
	tools := native.Open(min(c.Workers, parallelism()))
	defer tools.Close()
	source, closeSource, err := c.source(ctx, tools)
	if err != nil {
		return err
	}
	defer closeSource()
	printer := newReplayPrinter(out, source.Count)
	summary, err := replay.Run(ctx, source, replay.Options{
		Workers: c.Workers, Lang: out.lang, Baseline: c.Baseline, Each: printer.result,
		Reports: replay.Reports{Results: c.Results, CSV: c.CSV, JUnit: c.JUnit, HTML: c.HTML},
	})
	printer.clearBar()
	if err != nil {
		return err
	}
	printer.summary(summary)
	switch {
	case summary.Fault != nil:
		return summary.Fault
	case summary.Outcomes[replay.Skipped] == summary.Cases:
		return lang.Errorf("every case was skipped, so nothing was checked", "todos os casos foram pulados, e nada foi verificado")
	case summary.Differs():
		return errRejected
	}
	return nil
}

// settle decides what is replayed. A variable that is set for other commands does not by itself open the store.
func (c *replayCmd) settle(line *kong.Context) error {
	typed := func(name string) bool {
		return slices.ContainsFunc(line.Path, func(p *kong.Path) bool { return p.Flag != nil && !p.Resolved && p.Flag.Name == name })
	}
	c.Stored = c.Stored || typed("data") || typed("database-url")
	switch {
	case c.Stored && (c.Dir != "" || c.Record || typed("server")):
		return lang.Errorf("stored enrollments are replayed alone; leave out the folder, --record and --server",
			"os cadastros armazenados são repetidos à parte; retire a pasta, --record e --server")
	case !c.Stored && c.Server != "" && typed("profile"):
		return lang.Errorf("a server judges by its own profile; leave out --profile or --server",
			"um servidor avalia pelo seu próprio perfil; retire --profile ou --server")
	case c.Workers < 0 || c.Workers > mostReplayWorkers:
		return lang.Errorf("--workers is from 1 to %d", "--workers vai de 1 a %d", mostReplayWorkers)
	case c.Workers == 0:
		c.Workers = parallelism()
	}
	return nil
}

func (c *replayCmd) source(ctx context.Context, tools *native.Tools) (_ replay.Source, closeSource func(), _ error) {
	checker, err := c.Checker(tools)
	if err != nil {
		return replay.Source{}, nil, err
	}
	if c.Stored {
		store, err := c.OpenExisting(ctx)
		if err != nil {
			return replay.Source{}, nil, err
		}
		source, err := replay.Stored{Store: store, Actor: operator(), Only: c.Only}.Source(ctx, checker)
		if err != nil {
			_ = store.Close()
		}
		return source, func() { _ = store.Close() }, err
	}
	judge := replay.Judge(replay.Local{Checker: checker})
	if c.Server != "" {
		server, err := c.client()
		if err == nil {
			// A wrong address or token is said once, not once for each case.
			err = server.Do(ctx, http.MethodGet, "/v1/me", nil, nil)
		}
		if err != nil {
			return replay.Source{}, nil, err
		}
		server.Batch = true
		judge = replay.Server{Client: server, Submit: c.Submit}
	}
	source, err := replay.Folder{Dir: c.Dir, FS: fixtures.Cases, Only: c.Only, Slot: c.Slot, DPI: int(c.DPI), Record: c.Record}.Source(judge)
	return source, func() {}, err
}
