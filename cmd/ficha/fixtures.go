package main

import (
	"path/filepath"

	"ficha/fixtures"
)

func init() {
	register("fixtures", "Draw synthetic applicants to try the system with.", &fixturesCommand{})
}

type fixturesCommand struct {
	Dir  string `arg:"" help:"Where to write the folders good, faulty and retakes."`
	Seed uint64 `default:"1" help:"Another seed draws other people." placeholder:"N"`
}

func (c *fixturesCommand) Run(out *output) error {
	if err := fixtures.WriteDemo(c.Dir, c.Seed); err != nil {
		return err
	}
	good, faulty, retakes := filepath.Join(c.Dir, fixtures.Good), filepath.Join(c.Dir, fixtures.Faulty), filepath.Join(c.Dir, fixtures.Retakes)
	if out.json {
		return out.jsonLine(map[string]string{fixtures.Good: good, fixtures.Faulty: faulty, fixtures.Retakes: retakes})
	}
	out.table([][]string{
		{good, out.text("an applicant with nothing wrong", "um requerente sem nenhum problema")},
		{faulty, out.text("another: wrong CPF check digit, open mouth, finger 4 blank, 7 a repeat of 2, 9 missing",
			"outro: dígito do CPF errado, boca aberta, dedo 4 em branco, 7 repete o 2, 9 ausente")},
		{retakes, out.text("the five files that mend it", "os cinco arquivos que o corrigem")},
	})
	return nil
}
