package main

import (
	"fmt"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"ficha/fixtures/replay"
)

const (
	shiftsPrinted = 12
)

// replayPrinter prints the results as they come, under a progress bar if a person is watching.
type replayPrinter struct {
	*output
	bar *progressbar.ProgressBar
}

func newReplayPrinter(out *output, cases int) replayPrinter {
	p := replayPrinter{output: out}
	if file, ok := out.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(cases, progressbar.OptionSetWriter(file), progressbar.OptionShowCount(),
			progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	}
	return p
}

func (p replayPrinter) clearBar() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// result is silent on a case that passed and did not move.
func (p replayPrinter) result(r replay.Result) error {
	if p.bar != nil {
		defer p.bar.Add(1) //nolint:errcheck // A bar that cannot be drawn spoils nothing.
	}
	if p.json {
		p.clearBar()
		return p.jsonLine(r)
	}
	outcome := r.Outcome.Text().Get(p.lang)
	if r.Outcome == replay.Passed && len(r.Moves) == 0 {
		return nil
	} else if len(r.Moves) > 0 && r.Outcome != replay.Failed {
		outcome = p.text("moved", "mudou")
	}
	p.clearBar()
	if r.Verdict != "" {
		outcome += " (" + r.Verdict + ")"
	}
	fmt.Fprintln(p.stdout, printable(r.Case+": "+outcome))
	for _, remark := range r.Remarks(p.lang) {
		fmt.Fprintln(p.stdout, "  "+printable(remark))
	}
	return nil
}

func (p replayPrinter) summary(s replay.Summary) {
	say := p.say
	if p.json {
		say = p.note
	} else if len(s.Shifts) > 0 {
		p.shifts(s.Shifts)
	}
	say("%v", "%v", s.Text())
	if s.Compared {
		say("%v", "%v", s.Comparison())
	}
	if s.Outcomes[replay.Unchecked] > 0 {
		say("To keep what they gave as their expectations, add --record.", "Para guardar o que deram como expectativa, use --record.")
	}
}

func (p replayPrinter) shifts(shifts []replay.Shift) {
	rows := [][]string{{}, {p.text("Measure", "Medida"), p.text("Moved in", "Mudou em"), p.text("Mean change", "Variação média"), p.text("Largest", "Maior")}}
	for _, s := range shifts[:min(len(shifts), shiftsPrinted)] {
		rows = append(rows, []string{s.Measure, fmt.Sprint(s.Count), p.text("%+.4g", "%+.4g", s.Mean), p.text("%+.4g", "%+.4g", s.Largest)})
	}
	p.table(rows)
	if more := len(shifts) - shiftsPrinted; more > 0 {
		p.say("Other measures that moved: %d. --html lists them all.", "Outras medidas que mudaram: %d. --html mostra todas.", more)
	}
	fmt.Fprintln(p.stdout)
}
