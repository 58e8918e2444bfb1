package main

import (
	"context"
	"crypto"
	"errors"
	"fmt"

	"ficha/internal/loose"
	"ficha/issuance"
)

func init() { register("verify", "Check packages: signature, hashes and MI-CIN limits.", &verifyCmd{}) }

type verifyCmd struct {
	Packages []string `arg:"" name:"package"`
	Key      string   `help:"The public key or certificate that must have signed." placeholder:"FILE"`
}

func (c *verifyCmd) Run(ctx context.Context, out *output) error {
	var key crypto.PublicKey
	if c.Key != "" {
		data, err := loose.ReadFile(c.Key, loose.MaxBytes)
		if err == nil {
			key, err = issuance.ParsePublicKey(data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", c.Key, err)
		}
	}
	var outcome exitStatus
	for _, path := range c.Packages {
		pkg, err := loose.ReadFile(path, issuance.MaxPackageBytes)
		if err == nil {
			err = printVerification(out, path, issuance.Verify(pkg, key))
		}
		outcome.note(out, path, err)
	}
	return outcome.err(ctx)
}

func printVerification(out *output, path string, v issuance.Verification) (err error) {
	var rows [][]string
	for i, p := range v.Problems {
		v.Problems[i].Message = p.Message.In(out.lang)
		rows = append(rows, []string{"  " + p.File, p.Message.Get(out.lang)})
	}
	switch {
	case out.json:
		err = out.jsonLine(struct {
			File string `json:"file"`
			issuance.Verification
		}{path, v})
	case !v.Valid:
		out.say("%s: INVALID", "%s: INVÁLIDO", printable(path))
		out.table(rows)
	default:
		out.say("%s: valid (enrollment %s, revision %d, key %s)", "%s: válido (cadastro %s, revisão %d, chave %s)", printable(path), printable(v.ID), v.Revision, v.Signer)
		if !v.SignerTrusted {
			out.say("  Who signed was not assessed: give the issuer's public key with --key.", "  Não foi avaliado quem assinou: informe a chave pública do emissor com --key.")
		}
		if v.Repacked {
			out.say("  Another program wrote this archive; its files are the signed ones.", "  Outro programa gravou este zip; os arquivos são os assinados.")
		}
	}
	if !v.Valid {
		return errors.Join(err, errRejected)
	}
	return err
}
