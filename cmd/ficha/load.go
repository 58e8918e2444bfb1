package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/lang"
	"ficha/internal/load"
	"ficha/internal/span"
)

func init() {
	register("load", "Measure a test server by sending it enrollments, which it stores.", &loadCmd{})
}

const (
	defaultLoadCount = 100
	// With a rate, the concurrency is only a bound on how far the server may fall behind.
	defaultConcurrency, pacedConcurrency = 4, 64
)

type loadCmd struct {
	Dirs        []string   `arg:"" optional:"" name:"dir" help:"Enrollment folders to send in turn, under fresh CPFs (default: drawn people)."`
	Count       *int       `help:"Stop after this many enrollments (default 100, unless --duration is given)." placeholder:"N"`
	Duration    *span.Flag `help:"Start no enrollment after this long." placeholder:"TIME"`
	Concurrency *int       `help:"The most that await a verdict at once (default 4, or 64 with --rate)." placeholder:"N"`
	Rate        float64    `help:"Start this many a second, evenly spaced (default: as fast as verdicts come)." placeholder:"N"`
	People      int        `help:"How many people to draw, if no folder is named." default:"16" placeholder:"N"`
	Erase       bool       `help:"Erase each enrollment after its verdict, so that repeated people are not duplicates. Needs an admin's token."`
	Timeout     span.Flag  `help:"Give up when one enrollment takes this long." default:"2m"`
	DPI         int        `name:"dpi" help:"Resolution of the folders' prints, if their files do not say." placeholder:"N"`
	serverFlags
}

func (c *loadCmd) Run(ctx context.Context, out *output) error {
	plan := c.plan()
	if err := plan.Check(); err != nil {
		return err
	}
	server, err := c.connect(ctx, out)
	if err != nil {
		return err
	}
	out.note("Warning: this stores test enrollments on %s, under invented CPFs that may be somebody's, and offers the accepted ones to issuance. Use a test server.",
		"Atenção: isto guarda cadastros de teste em %s, com CPFs inventados que podem ser de alguém, e oferece os aceitos à emissão. Use um servidor de teste.", printable(c.Server))
	people, err := c.people(ctx, plan)
	if err != nil {
		return err
	}
	if c.Erase && plan.Concurrency > len(people) {
		if plan.Concurrency = len(people); plan.Count == 0 || plan.Count > len(people) {
			out.note("With --erase nobody is sent twice at once, so the concurrency is %d; more people would raise it.",
				"Com --erase ninguém é enviado duas vezes ao mesmo tempo, então a concorrência é %d; mais pessoas a aumentariam.", len(people))
		}
	}
	kiosk := load.NewKiosk(server, people)
	kiosk.Erase, kiosk.Timeout = c.Erase, time.Duration(c.Timeout)
	summary, err := load.Run(ctx, plan, kiosk.Enroll)
	outcome := exitStatus{rejected: summary.Verdicts[enroll.Accepted] < summary.Sent, fault: summary.Verdicts[enroll.Failed] > 0}
	outcome.note(out, "", printLoad(out, summary))
	outcome.note(out, "", err)
	return outcome.err(ctx)
}

func (c *loadCmd) plan() load.Plan {
	plan := load.Plan{Count: defaultLoadCount, Concurrency: defaultConcurrency, Rate: c.Rate}
	if c.Duration != nil {
		plan.Count, plan.Duration = 0, time.Duration(*c.Duration)
	}
	if c.Rate > 0 {
		plan.Concurrency = pacedConcurrency
	}
	plan.Count, plan.Concurrency = *cmp.Or(c.Count, &plan.Count), *cmp.Or(c.Concurrency, &plan.Concurrency)
	return plan
}

// connect finds a wrong address or token before anything is drawn or stored.
func (c *loadCmd) connect(ctx context.Context, out *output) (*client.Client, error) {
	if c.Server == "" {
		return nil, lang.Errorf("name the test server with --server URL --token T", "indique o servidor de teste com --server URL --token T")
	}
	server, err := c.client()
	if err != nil {
		return nil, err
	}
	server.Lang = string(out.lang)
	var me enroll.Actor
	if err := server.Do(ctx, http.MethodGet, "/v1/me", nil, &me); err != nil {
		return nil, err
	}
	if c.Erase && me.Role != enroll.Admin {
		return nil, lang.Errorf("--erase needs an admin's token", "--erase exige o token de um administrador")
	}
	return server, nil
}

func (c *loadCmd) people(ctx context.Context, plan load.Plan) ([]load.Person, error) {
	if len(c.Dirs) == 0 {
		return load.Draw(ctx, min(c.People, cmp.Or(plan.Count, c.People)))
	}
	people := make([]load.Person, len(c.Dirs))
	for i, dir := range c.Dirs {
		files, _, err := enroll.ReadFolder(dir, c.DPI)
		if err != nil {
			return nil, err
		}
		if people[i], err = load.NewPerson(files); err != nil {
			return nil, lang.Errorf("%s: %v", "%s: %v", printable(dir), lang.Of(err))
		}
	}
	return people, nil
}

func printLoad(out *output, s load.Summary) error {
	if s.Causes[enroll.Duplicate] > 0 {
		defer out.note("People sent again are duplicates, which get no package. To measure the accepted path, use --erase or more people.",
			"Pessoas reenviadas são duplicatas, que não geram pacote. Para medir o caminho dos aceitos, use --erase ou mais pessoas.")
	}
	if out.json {
		return out.jsonLine(s)
	}
	out.say("%d sent in %.1f s: %.2f verdicts a second", "%d enviados em %.1f s: %.2f vereditos por segundo", s.Sent, s.Seconds, s.PerSecond)
	if len(s.Verdicts) > 0 {
		out.say("Upload to verdict: p50 %.0f ms, p95 %.0f ms, p99 %.0f ms, longest %.0f ms",
			"Do envio ao veredito: p50 %.0f ms, p95 %.0f ms, p99 %.0f ms, máximo %.0f ms", s.P50, s.P95, s.P99, s.Max)
	}
	var rows [][]string
	for _, status := range slices.Sorted(maps.Keys(s.Verdicts)) {
		rows = append(rows, []string{"  " + word(out, status), strconv.Itoa(s.Verdicts[status])})
	}
	if s.Errors > 0 {
		rows = append(rows, []string{"  " + out.text("errors", "erros"), strconv.Itoa(s.Errors)})
	}
	for _, code := range slices.Sorted(maps.Keys(s.Causes)) {
		rows = append(rows, []string{fmt.Sprintf("  (%s)", code), strconv.Itoa(s.Causes[code])})
	}
	out.table(rows)
	return nil
}
