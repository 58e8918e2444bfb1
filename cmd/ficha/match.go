package main

import (
	"context"
	"math"

	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/quality"
	"ficha/quality/finger/minutiae"
)

func init() {
	register("match", "Score every pair of fingerprints.", &matchCommand{})
}

type matchCommand struct {
	Files []string `arg:"" name:"file" help:"Images of single fingers, or minutiae records (.fmr)."`
	DPI   int      `name:"dpi" help:"Resolution of the images, if their files do not say." placeholder:"N"`
}

// scoredPair has findings in place of a score if either print cannot be compared.
type scoredPair struct {
	A        string            `json:"a"`
	B        string            `json:"b"`
	Score    *float64          `json:"score"`
	Same     bool              `json:"same"`
	Findings []quality.Finding `json:"findings,omitempty"`
}

func (c *matchCommand) Run(ctx context.Context, out *output) error {
	if c.DPI != 0 && (c.DPI < lowestMatchDPI || c.DPI > highestMatchDPI) {
		return lang.Errorf("--dpi is from %d to %d, not %d", "--dpi vai de %d a %d, não %d", lowestMatchDPI, highestMatchDPI, c.DPI)
	}
	tools := native.Open(min(len(c.Files), parallelism()))
	defer tools.Close()
	var outcome exitStatus
	var prints []namedPrint
	inOrder(ctx, c.Files, func(path string) ([]namedPrint, error) { return readPrints(ctx, tools.Decoder, path, c.DPI) },
		func(path string, read []namedPrint, err error) {
			prints = append(prints, read...)
			outcome.note(out, path, err)
		})
	if len(prints) < 2 && outcome.err(ctx) == nil {
		return lang.Errorf("give at least two prints to compare", "informe ao menos duas impressões para comparar")
	}
	for _, p := range prints {
		for _, f := range p.findings {
			out.note("%s: %v %v", "%s: %v %v", printable(p.name), f.Message, f.Advice)
			outcome.note(out, p.name, errRejected)
		}
	}
	if err := printPairs(ctx, out, prints); err != nil {
		return err
	}
	return outcome.err(ctx)
}

func printPairs(ctx context.Context, out *output, prints []namedPrint) error {
	rows := [][]string{{"A", "B", out.text("SCORE", "PONTOS"), out.text("SAME FINGER", "MESMO DEDO")}}
	for i, a := range prints {
		for _, b := range prints[i+1:] {
			if ctx.Err() != nil {
				return nil
			}
			pair := scorePair(a, b, out.lang)
			if !out.json {
				rows = append(rows, pair.row(out))
			} else if err := out.jsonLine(pair); err != nil {
				return err
			}
		}
	}
	if len(rows) > 1 {
		out.table(rows)
	}
	return nil
}

func scorePair(a, b namedPrint, l lang.Lang) scoredPair {
	pair := scoredPair{A: a.name, B: b.name, Findings: append(quality.Localize(a.findings, l), quality.Localize(b.findings, l)...)}
	if len(pair.Findings) == 0 {
		// Rounding down keeps a score that is not Same from printing as the threshold.
		score := minutiae.Match(a.template, b.template)
		pair.Score, pair.Same = new(math.Floor(float64(score)*100)/100), score.Same()
	}
	return pair
}

func (p scoredPair) row(out *output) []string {
	switch {
	case p.Score == nil:
		return []string{p.A, p.B, "-", out.text("not assessed", "não avaliado")}
	case p.Same:
		return []string{p.A, p.B, out.text("%.2f", "%.2f", *p.Score), out.text("yes", "sim")}
	}
	return []string{p.A, p.B, out.text("%.2f", "%.2f", *p.Score), out.text("no", "não")}
}
