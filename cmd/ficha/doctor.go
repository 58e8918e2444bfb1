package main

import (
	"context"
	"errors"

	"ficha/internal/lang"
	"ficha/internal/stack"
)

func init() {
	register("doctor", "Say what is missing or unreachable, and how to mend it.", &doctorCmd{})
}

type doctorCmd struct {
	stack.Flags
	stack.ServiceFlags
}

func (c *doctorCmd) Run(ctx context.Context, out *output) error {
	type line struct {
		Part   string `json:"part"`
		State  string `json:"state"`
		Detail string `json:"detail"`
	}
	var lines []line
	var verdict error
	for _, d := range stack.Diagnose(ctx, stack.Config{Flags: c.Flags, ServiceFlags: c.ServiceFlags}) {
		l := line{d.Part, "ok", d.Detail.Get(out.lang)}
		if d.Err != nil {
			if l.State, l.Detail = "warning", lang.Of(d.Err).Get(out.lang); !d.Optional {
				l.State, verdict = "error", errFault
			}
		}
		lines = append(lines, l)
	}
	return errors.Join(verdict, list(out, lines, out.text("PART,STATE,DETAIL", "PARTE,SITUAÇÃO,DETALHE"), func(l line) []string {
		return []string{l.Part, word(out, l.State), l.Detail}
	}))
}
