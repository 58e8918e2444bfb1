package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"
	"text/tabwriter"
	"unicode"

	"ficha/internal/lang"
)

// output is where a command prints, and in which language and form.
type output struct {
	stdout, stderr io.Writer
	lang           lang.Lang
	json           bool
}

func localeLanguage() lang.Lang {
	l, _ := lang.Parse(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")))
	return l
}

func (o *output) configure(flags globalFlags) error {
	o.json = flags.JSON
	if flags.Lang == "" {
		return nil
	}
	l, known := lang.Parse(flags.Lang)
	if !known {
		return lang.Errorf("--lang is pt-BR or en, not %q", "--lang é pt-BR ou en, não %q", flags.Lang)
	}
	o.lang = l
	return nil
}

// text formats a message in the user's language.
func (o *output) text(en, pt string, args ...any) string {
	return lang.T(en, pt).Fill(args...).Get(o.lang)
}

// say prints one line of the readable form.
func (o *output) say(en, pt string, args ...any) { fmt.Fprintln(o.stdout, o.text(en, pt, args...)) }

// note prints one line for a person, apart from the results.
func (o *output) note(en, pt string, args ...any) { fmt.Fprintln(o.stderr, o.text(en, pt, args...)) }

// jsonLine prints one object on one line.
func (o *output) jsonLine(v any) error {
	encoder := json.NewEncoder(o.stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(v)
}

// table prints aligned rows.
func (o *output) table(rows [][]string) {
	w := tabwriter.NewWriter(o.stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printable(cell)
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
	}
	_ = w.Flush()
}

// printable keeps control characters in users' text from reaching the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// result prints a command's one result: as JSON, or as a sentence.
func (o *output) result(v any, en, pt string, args ...any) error {
	if o.json {
		return o.jsonLine(v)
	}
	o.say(en, pt, args...)
	return nil
}

// list prints items as JSON lines, or as a table under a header whose titles are separated by commas.
func list[T any](o *output, items []T, header string, row func(T) []string) error {
	rows := [][]string{strings.Split(header, ",")}
	for _, item := range items {
		if !o.json {
			rows = append(rows, row(item))
		} else if err := o.jsonLine(item); err != nil {
			return err
		}
	}
	if !o.json {
		o.table(rows)
	}
	return nil
}

// problemLog is the log of a command that runs the stack for a moment: it shows only errors.
func (o *output) problemLog() *slog.Logger {
	return slog.New(slog.NewTextHandler(o.stderr, &slog.HandlerOptions{Level: slog.LevelError}))
}
