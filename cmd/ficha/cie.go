package main

import (
	"context"
	"crypto/x509"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"ficha/internal/civil"
	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/stack"
	"ficha/issuance/cie"
	"ficha/storage"
)

func init() { register("cie", "Issue, revoke and verify student cards.", &cieCmd{}) }

type cieCmd struct {
	Issue  cieIssueCmd  `cmd:"" help:"Issue a card, and write its certificate, QR codes and PDF."`
	Verify cieVerifyCmd `cmd:"" help:"Validate a certificate, or a picture of its QR code, offline."`
	Revoke cieRevokeCmd `cmd:"" help:"Revoke a card."`
	LCAR   cieLCARCmd   `cmd:"" name:"lcar" help:"Sign a new list of revoked cards."`
	List   cieListCmd   `cmd:"" help:"List the cards and their holders."`
	Files  cieFilesCmd  `cmd:"" help:"Write a card's files again."`
	Erase  cieEraseCmd  `cmd:"" help:"Revoke a card, and destroy its personal data."`
}

// cardArgument names a card in the registry.
type cardArgument struct {
	Card string `arg:"" help:"The card's ID, serial or address, or its cie.der."`
	stack.StoreFlags
}

// with runs a command that signs nothing, and so needs no PIN.
func (a cardArgument) with(ctx context.Context, entity entityFlags, run func(*cie.Office, *cie.Card) error) error {
	return withStore(ctx, a.StoreFlags, func(store *storage.Store) error {
		office, err := entity.office(nil, store, stack.DefaultURL)
		if err != nil {
			return err
		}
		clue := []byte(a.Card)
		if info, err := os.Stat(a.Card); err == nil && info.Mode().IsRegular() {
			if clue, err = readNamed(a.Card); err != nil {
				return err
			}
		}
		card, err := office.Find(ctx, clue)
		if err != nil {
			return err
		}
		return run(office, card)
	})
}

type cieRevokeCmd struct {
	cardArgument
	Reason cie.Reason `help:"unspecified, lost, left, replaced or withdrawn. The list publishes it." default:"unspecified"`
}

func (c *cieRevokeCmd) Run(ctx context.Context, out *output) error {
	return c.with(ctx, entityFlags{}, func(office *cie.Office, card *cie.Card) error {
		card, err := office.Revoke(ctx, card.ID, c.Reason, operator().Name)
		if err != nil {
			return err
		}
		return out.result(card.Summary(time.Now()), "Card %s, serial %d, is revoked. The service lists it at once; without one, run ficha cie lcar.",
			"A carteira %s, de série %d, está revogada. O serviço já a lista; sem ele, execute ficha cie lcar.", card.ID, card.Serial)
	})
}

type cieEraseCmd struct{ cardArgument }

func (c *cieEraseCmd) Run(ctx context.Context, out *output) error {
	return c.with(ctx, entityFlags{}, func(office *cie.Office, card *cie.Card) error {
		if err := office.Erase(ctx, card.ID, operator().Name); err != nil {
			return err
		}
		return out.result(map[string]string{"id": card.ID, "status": "erased"}, "Card %s is erased.", "A carteira %s foi eliminada.", card.ID)
	})
}

type cieFilesCmd struct {
	cardArgument
	Out string `required:"" help:"Folder for the card's files." placeholder:"DIR"`
	entityFlags
}

func (c *cieFilesCmd) Run(ctx context.Context, out *output) error {
	return c.with(ctx, c.entityFlags, func(office *cie.Office, card *cie.Card) error {
		if err := office.Release(ctx, card, operator().Name, "files"); err != nil {
			return err
		}
		if err := writeCardFiles(office, card, c.Out); err != nil {
			return err
		}
		return out.result(card.Summary(time.Now()), "The files of card %s are in %s.", "Os arquivos da carteira %s estão em %s.", card.ID, printable(c.Out))
	})
}

func writeCardFiles(office *cie.Office, card *cie.Card, dir string) error {
	if err := durable.MakeDir(dir); err != nil {
		return err
	}
	for _, name := range cie.FileNames() {
		data, _, err := office.File(card, name)
		if err == nil {
			err = durable.Replace(filepath.Join(dir, name), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type cieListCmd struct{ stack.StoreFlags }

var cardStatusInPortuguese = map[cie.Status]string{cie.Valid: "válida", cie.Revoked: "revogada", cie.Expired: "vencida"}

func (c *cieListCmd) Run(ctx context.Context, out *output) error {
	type holder struct {
		ID               string     `json:"id"`
		Serial           int64      `json:"serial"`
		Status           cie.Status `json:"status"`
		ExpiresOn        civil.Date `json:"expires_on"`
		Name             string     `json:"name"`
		EnrollmentNumber string     `json:"enrollment_number"`
	}
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		office, err := entityFlags{}.office(nil, store, stack.DefaultURL)
		if err != nil {
			return err
		}
		var roll []holder
		if err := office.Roll(ctx, operator().Name, func(card *cie.Card) {
			roll = append(roll, holder{card.ID, card.Serial, card.Status(time.Now()), civil.Of(card.ExpiresAt), card.Student.PreferredName(), card.Student.EnrollmentNumber})
		}); err != nil {
			return err
		}
		return list(out, roll, out.text("SERIAL,ID,STATUS,EXPIRES,NUMBER,NAME", "SÉRIE,ID,SITUAÇÃO,VALIDADE,MATRÍCULA,NOME"), func(h holder) []string {
			status := lang.T(string(h.Status), cardStatusInPortuguese[h.Status]).Get(out.lang)
			return []string{strconv.FormatInt(h.Serial, 10), h.ID, status, h.ExpiresOn.String(), h.EnrollmentNumber, h.Name}
		})
	})
}

type cieLCARCmd struct {
	Out string `help:"The file to write, or a folder for lcar.crl." default:"lcar.crl" placeholder:"FILE"`
	cardFlags
	stack.StoreFlags
}

func (c *cieLCARCmd) Run(ctx context.Context, out *output) error {
	if info, err := os.Stat(c.Out); err == nil && info.IsDir() {
		c.Out = filepath.Join(c.Out, "lcar.crl")
	}
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		office, release, err := c.open(ctx, out, store)
		if err != nil {
			return err
		}
		defer release()
		signed, err := office.ReissueList(ctx)
		if err != nil {
			return err
		}
		if err := durable.Replace(c.Out, signed.DER); err != nil {
			return err
		}
		if err := os.Chmod(c.Out, 0o644); err != nil { // It is for publishing.
			return err
		}
		list, err := x509.ParseRevocationList(signed.DER)
		if err != nil {
			return err
		}
		revoked := len(list.RevokedCertificateEntries)
		return out.result(map[string]any{"file": c.Out, "number": signed.Number, "issuer": list.Issuer.String(), "revoked": revoked, "next_update": list.NextUpdate},
			"%s: list number %d of %s; revoked cards: %d; sign the next before %s.", "%s: lista número %d de %s; carteiras revogadas: %d; assine a próxima antes de %s.",
			printable(c.Out), signed.Number, printable(list.Issuer.CommonName), revoked, civil.Of(list.NextUpdate))
	})
}
