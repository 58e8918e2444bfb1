package main

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"ficha/capture"
	"ficha/internal/civil"
	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/internal/stack"
	"ficha/issuance/cie"
	"ficha/quality"
)

type cieIssueCmd struct {
	Student string `arg:"" name:"student.json"`
	Out     string `required:"" help:"Folder for the card's files." placeholder:"DIR"`
	Photo   string `help:"The student's photo (default: face.* beside the student file, if there is one)." placeholder:"FILE"`
	Profile string `help:"Limits for the photo: cin (default), cin-strict, or a JSON file." placeholder:"P"`
	cardFlags
	stack.StoreFlags
}

// issued is the check of the student and the photo, and the card if they passed.
type issued struct {
	quality.Result
	*cie.Summary
	Photo string `json:"photo,omitempty"`
}

func (c *cieIssueCmd) Run(ctx context.Context, out *output) error {
	application, result, err := c.judge(ctx)
	if err != nil {
		return err
	}
	if result.Verdict != quality.Accepted {
		if err := c.print(out, result, nil); err != nil {
			return err
		}
		return errRejected
	}
	if err := durable.MakeDir(c.Out); err != nil {
		return inFile(c.Out, err)
	}
	store, err := c.OpenStore(ctx)
	if err != nil {
		return err
	}
	defer store.Close()
	office, release, err := c.open(ctx, out, store)
	if err != nil {
		return err
	}
	defer release()
	card, err := office.Issue(ctx, application)
	if err != nil {
		return err
	}
	if err := writeCardFiles(office, card, c.Out); err != nil {
		return lang.Errorf("card %[1]s was issued, but its files were not written (%[2]v); run ficha cie files %[1]s --out DIR",
			"a carteira %[1]s foi emitida, mas os arquivos não foram gravados (%[2]v); execute ficha cie files %[1]s --out PASTA", card.ID, err)
	}
	return c.print(out, result, card)
}

func (c *cieIssueCmd) judge(ctx context.Context) (a cie.Application, result quality.Result, err error) {
	data, err := readNamed(c.Student)
	if err != nil {
		return a, result, err
	}
	a.Actor = operator().Name
	a.Student, result = cie.CheckStudent(data, civil.Today())
	result.File = c.Student
	if err := c.findPhoto(); err != nil || c.Photo == "" {
		result.NotAssessed = append(result.NotAssessed, string(capture.Face))
		return a, result, err
	}
	photo, err := readNamed(c.Photo)
	if err != nil {
		return a, result, err
	}
	tools := native.Open(1)
	defer tools.Close()
	checker, err := stack.CheckFlags{Profile: c.Profile}.Checker(tools)
	if err != nil {
		return a, result, err
	}
	who, _ := checker.Student(data, civil.Today())
	checked, portrait, err := checker.Photo(ctx, photo, who)
	if portrait != nil {
		a.Photo = portrait.Paper
	}
	result.Measures, result.NotAssessed = checked.Measures, checked.NotAssessed
	return a, result.With(checked.Findings...), err
}

func (c *cieIssueCmd) findPhoto() error {
	if c.Photo != "" {
		return nil
	}
	dir := filepath.Dir(c.Student)
	entries, _ := os.ReadDir(dir) // A folder that cannot be listed offers no photo.
	for _, entry := range entries {
		if slot, _ := capture.ParseSlot(entry.Name()); slot != capture.Face || entry.IsDir() {
			continue
		}
		if c.Photo != "" {
			return lang.Errorf("there are several face files in %s; choose one with --photo", "há vários arquivos face em %s; escolha um com --photo", printable(dir))
		}
		c.Photo = filepath.Join(dir, entry.Name())
	}
	return nil
}

func (c *cieIssueCmd) print(out *output, result quality.Result, card *cie.Card) error {
	if out.json {
		line := issued{Result: result.In(out.lang), Photo: c.Photo}
		if card != nil {
			line.Summary = new(card.Summary(time.Now()))
		}
		return out.jsonLine(line)
	}
	if card == nil {
		out.say("%s: %s; no card was issued", "%s: %s; nenhuma carteira foi emitida", printable(c.Student), word(out, result.Verdict))
		if out.findings(result.Findings); result.Verdict == quality.InReview {
			out.say("  To have a reviewer decide, send the student and the photo with ficha enroll.", "  Para que um revisor decida, envie o estudante e a foto com ficha enroll.")
		}
		return nil
	}
	out.say("%s: card issued", "%s: carteira emitida", printable(c.Student))
	photo := c.Photo
	if photo == "" {
		photo = out.text("none, as the card says", "nenhuma, como consta no cartão")
	}
	out.table([][]string{
		{"  ID", card.ID},
		{out.text("  Serial", "  Série"), out.text("%d", "%d", card.Serial)},
		{out.text("  Valid until", "  Válida até"), civil.Of(card.ExpiresAt).String()},
		{out.text("  Address", "  Endereço"), card.URL},
		{out.text("  Photo", "  Foto"), photo},
		{out.text("  Files", "  Arquivos"), c.Out},
	})
	if out.findings(result.Findings); card.Test {
		out.say("  A test authority signed it, so it has no legal value.", "  Foi assinada por uma autoridade de teste e não tem valor legal.")
	}
	return nil
}
