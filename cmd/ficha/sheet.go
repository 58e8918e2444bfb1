package main

import (
	"os"
	"path/filepath"
	"strings"

	"ficha/capture/card"
	"ficha/internal/lang"
)

func init() { register("sheet", "Write a blank A4 ten-print sheet to print.", &sheetCommand{}) }

type sheetCommand struct {
	Out string `arg:"" help:"The PDF file to write."`
}

func (c *sheetCommand) Run(out *output) error {
	if !strings.EqualFold(filepath.Ext(c.Out), ".pdf") {
		return lang.Errorf("the sheet is a PDF; end the name in .pdf", "a folha é um PDF; termine o nome em .pdf")
	}
	sheet, err := card.Sheet()
	if err != nil {
		return err
	}
	if err := os.WriteFile(c.Out, sheet, 0o644); err != nil {
		return lang.Errorf("cannot write the sheet (%v)", "não foi possível gravar a folha (%v)", err)
	}
	if out.json {
		return out.jsonLine(map[string][]string{"written": {c.Out}})
	}
	out.say("%s: print it on A4, at actual size.", "%s: imprima em A4, em tamanho real.", c.Out)
	return nil
}
