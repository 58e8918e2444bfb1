package main

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ficha/internal/convert"
	"ficha/internal/native"
	"ficha/internal/stack"
)

func init() {
	register("inspect", "Show what an image, record, transaction or PDF holds.", &inspectCommand{})
}

type inspectCommand struct {
	Files []string `arg:"" name:"file" help:"Files of any format that ficha reads."`
	stack.MappingFlag
}

func (c *inspectCommand) Run(ctx context.Context, out *output) error {
	mapping, err := c.Mapping()
	if err != nil {
		return err
	}
	tools := native.Open(1)
	defer tools.Close()
	inspector := convert.Converter{Decoder: tools.Decoder, Mapping: mapping}
	var verdict error
	for i, path := range c.Files {
		d, err := inspector.Inspect(ctx, path, out.lang)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if d.Error != nil {
			verdict = errRejected
		}
		if out.json {
			if err := out.jsonLine(d); err != nil {
				return err
			}
			continue
		}
		if i > 0 {
			out.say("", "")
		}
		out.table(descriptionRows(d, out))
	}
	return verdict
}

func descriptionRows(d convert.Description, out *output) [][]string {
	var rows [][]string
	add := func(label string, facts ...string) {
		if facts = slices.DeleteFunc(facts, func(s string) bool { return s == "" }); len(facts) > 0 {
			rows = append(rows, []string{label, strings.Join(facts, ", ")})
		}
	}
	when := func(present bool, en, pt string, args ...any) string {
		if !present {
			return ""
		}
		return out.text(en, pt, args...)
	}
	add(out.text("file", "arquivo"), d.File, out.text("%d bytes", "%d bytes", d.Bytes))
	add(out.text("format", "formato"), string(d.Format), d.Standard, when(d.Base64, "in base64", "em base64"))
	if t := d.Transaction; t != nil {
		add(out.text("transaction", "transação"), t.ID, t.Type, t.Date, out.text("from %s to %s", "de %s para %s", t.Origin, t.Destination),
			when(t.Domain != "", "domain %s", "domínio %s", t.Domain))
	}
	parts := d.Parts
	if parts == nil && d.Width > 0 {
		parts = []convert.Part{{Name: out.text("image", "imagem"), Width: d.Width, Height: d.Height, DPI: d.DPI}}
	}
	for _, p := range parts {
		facts := []string{
			string(p.Format), when(p.Width > 0, "%dx%d", "%dx%d", p.Width, p.Height), when(p.DPI > 0, "%g dpi", "%g dpi", p.DPI),
			when(p.DPI == 0 && p.Width > 0, "no resolution stated", "sem resolução declarada"),
			when(d.Orientation > 0, "EXIF orientation %d", "orientação EXIF %d", d.Orientation),
		}
		if p.Minutiae != nil {
			facts = append(facts, out.text("%d minutiae", "%d minúcias", *p.Minutiae))
		}
		if p.Quality != nil {
			facts = append(facts, out.text("quality %d", "qualidade %d", *p.Quality))
		}
		add(p.Name, append(facts, p.Note)...)
	}
	add(out.text("unavailable", "indisponíveis"), strings.Fields(strings.Trim(fmt.Sprint(d.Unavailable), "[]"))...)
	if p := d.Pose; p != nil {
		add("pose", out.text("yaw %d, pitch %d, roll %d", "guinada %d, arfagem %d, rolagem %d", p.Yaw, p.Pitch, p.Roll))
	}
	for _, point := range slices.Sorted(maps.Keys(d.Landmarks)) {
		add(out.text("landmark %s", "ponto %s", point), fmt.Sprint(d.Landmarks[point][0]), fmt.Sprint(d.Landmarks[point][1]))
	}
	for _, key := range slices.Sorted(maps.Keys(d.Fields)) {
		add(key, d.Fields[key])
	}
	if e := d.Error; e != nil {
		add(string(e.Code), e.Message+" "+e.Advice)
	}
	return rows
}
