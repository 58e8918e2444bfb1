package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"ficha/capture"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/issuance/cie"
	"ficha/quality"
)

type cieVerifyCmd struct {
	Files    []string    `arg:"" name:"file" help:"A certificate (DER, PEM or base64), or a picture of its QR code."`
	Trust    []string    `help:"Roots, or issuers' certificates or public keys, to trust." placeholder:"PEM" sep:"none"`
	Chain    []string    `help:"Certificates that lead from the signer to a root, such as chain.p7b." placeholder:"FILE" sep:"none"`
	LCAR     []string    `name:"lcar" help:"The issuer's revocation list, and any CRLs of its chain." placeholder:"FILE" sep:"none"`
	At       string      `help:"Validate at this time (RFC 3339), or at noon on this date (default: now)." placeholder:"TIME"`
	Portaria cie.Profile `help:"2019, 2019-mec or 2016." enum:"2019,2019-mec,2016" default:"2019"`
}

func (c *cieVerifyCmd) Run(ctx context.Context, out *output) error {
	at, err := c.moment()
	if err != nil {
		return err
	}
	trust, err := c.trust()
	if err != nil {
		return err
	}
	tools := native.Open(1)
	defer tools.Close()
	var outcome exitStatus
	inOrder(ctx, c.Files, func(path string) (v cie.Validation, err error) {
		data, err := readCertificate(ctx, tools.Decoder, path)
		if finding, bad := quality.FileFinding("certificate", err); bad {
			return cie.Validation{Result: quality.NewResult(nil, nil, []quality.Finding{finding}), Passed: []string{}}, nil
		}
		return cie.Verify(data, trust, c.Portaria, at), err
	}, func(path string, v cie.Validation, err error) {
		if v.File = path; err == nil {
			err = printValidation(out, v)
		}
		if err == nil && v.Verdict != quality.Accepted {
			err = errRejected
		}
		outcome.note(out, "", err)
	})
	return outcome.err(ctx)
}

func (c *cieVerifyCmd) moment() (time.Time, error) {
	if c.At == "" {
		return time.Now(), nil
	}
	if at, err := time.Parse(time.RFC3339, c.At); err == nil {
		return at, nil
	}
	date, err := civil.Parse(c.At)
	if err != nil || !date.Complete() {
		return time.Time{}, lang.Errorf("--at takes a date or a time, such as 2027-03-31 or 2027-03-31T20:00:00-03:00",
			"--at recebe uma data ou um instante, como 31/03/2027 ou 2027-03-31T20:00:00-03:00")
	}
	return date.Start().Add(12 * time.Hour), nil
}

func (c *cieVerifyCmd) trust() (*cie.Trust, error) {
	var trust cie.Trust
	for _, source := range []struct {
		paths []string
		add   func([]byte) error
	}{{c.Trust, trust.AddTrusted}, {c.Chain, trust.AddChain}, {c.LCAR, trust.AddList}} {
		for _, path := range source.paths {
			data, err := readNamed(path)
			if err == nil {
				err = inFile(path, source.add(data))
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return &trust, nil
}

var pictureFormats = []capture.Format{
	capture.PNG, capture.JPEG, capture.JPEG2000, capture.BMP, capture.TIFF, capture.PGM, capture.WebP, capture.GIF, capture.HEIC, capture.PDF,
}

// readCertificate returns a file's content or, for a picture, its QR code's.
func readCertificate(ctx context.Context, decoder capture.Decoder, path string) ([]byte, error) {
	data, err := readNamed(path)
	if err != nil || !slices.Contains(pictureFormats, capture.Sniff(data)) {
		return data, err
	}
	pictures, err := decoder.Pictures(ctx, data)
	if err != nil {
		return nil, err
	}
	for _, picture := range pictures {
		raster, err := decoder.Decode(ctx, picture)
		if err != nil {
			return nil, err
		}
		if content, found := cie.ReadCode(raster.Gray); found {
			return content, nil
		}
	}
	return nil, &capture.Error{
		Fault:   capture.Unreadable,
		Message: lang.T("No QR code could be read in the picture.", "Nenhum QR Code pôde ser lido na imagem."),
		Advice:  lang.T("Photograph the whole code again, nearer, in focus and without glare.", "Fotografe o código inteiro de novo, mais de perto, em foco e sem reflexo."),
	}
}

func printValidation(out *output, v cie.Validation) error {
	if out.json {
		v.Result = v.In(out.lang)
		return out.jsonLine(v)
	}
	fmt.Fprintln(out.stdout, printable(v.File)+": "+word(out, v.Verdict))
	var rows [][]string
	row := func(en, pt string, values ...string) {
		if text := strings.Join(slices.DeleteFunc(values, func(s string) bool { return s == "" }), ", "); text != "" {
			rows = append(rows, []string{"  " + out.text(en, pt), text})
		}
	}
	if c := v.Certificate; c != nil {
		s := c.Student
		row("Student", "Estudante", s.PreferredName())
		row("Born", "Nascimento", s.BirthDate.String())
		row("Institution", "Instituição", s.Institution.Name, s.Institution.Municipality, s.Institution.UF)
		row("Course", "Curso", s.Level, s.Course)
		row("Issuer", "Emissor", c.Issuer)
		row("Serial", "Série", c.Serial)
		row("Period", "Vigência", out.text("%s to %s", "%s a %s", civil.Of(c.NotBefore), civil.Of(c.NotAfter)))
	}
	row("Address", "Endereço", v.URL)
	row("Passed", "Aprovado em", v.Passed...)
	row("Not assessed", "Não avaliado", v.NotAssessed...)
	out.table(rows)
	out.findings(v.Findings)
	return nil
}
