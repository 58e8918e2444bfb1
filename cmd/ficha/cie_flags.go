package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/internal/stack"
	"ficha/issuance/cie"
)

// maxCardFileBytes has room for an authority's CRL.
const maxCardFileBytes = 64 << 20

// entityFlags describe the entity that issues student cards.
type entityFlags struct {
	PublicURL       string      `name:"public-url" help:"Where the public reaches this service; cards lead there." placeholder:"URL" group:"Student cards"`
	Portaria        cie.Profile `help:"2019 (default), 2019-mec (attribute set 2) or 2016." placeholder:"P" group:"Student cards"`
	NoRevocation    bool        `help:"Issue cards that can never be revoked." group:"Student cards"`
	FirstSerial     int64       `help:"Use no serial below this one." placeholder:"N" group:"Student cards"`
	EntityName      string      `help:"The entity's trade name or acronym (default: the signer's name)." placeholder:"NAME" group:"Student cards"`
	EntityPhone     string      `help:"The number of the student service." placeholder:"NUMBER" group:"Student cards"`
	EntityNote      string      `help:"Local text for the back of the card." placeholder:"TEXT" group:"Student cards"`
	EntityLogo      string      `help:"The entity's mark, PNG or JPEG." placeholder:"FILE" group:"Student cards"`
	CertificateMark string      `help:"ITI's mark for attribute certificates, PNG or JPEG." placeholder:"FILE" group:"Student cards"`
}

func (f entityFlags) office(signer *cie.Signer, registry cie.Registry, fallbackURL string) (_ *cie.Office, err error) {
	entity := cie.Entity{
		Name: f.EntityName, PublicURL: cmp.Or(f.PublicURL, fallbackURL), Profile: f.Portaria, NoRevocation: f.NoRevocation,
		Phone: f.EntityPhone, Note: f.EntityNote, FirstSerial: f.FirstSerial,
	}
	if entity.Logo, err = readNamed(f.EntityLogo); err != nil {
		return nil, err
	}
	if entity.Mark, err = readNamed(f.CertificateMark); err != nil {
		return nil, err
	}
	return cie.NewOffice(entity, signer, registry)
}

// cardFlags add who signs.
type cardFlags struct {
	entityFlags
	Signer       string   `help:"PKCS#12 or PEM file with the signing key (default: a test authority that says so)." placeholder:"FILE" group:"Student cards"`
	SignerChain  string   `help:"The signer's certificate and chain, if the key comes without them." placeholder:"FILE" group:"Student cards"`
	PINFile      string   `name:"pin-file" help:"File with the token's PIN or the PKCS#12 password (default: ask)." placeholder:"FILE" group:"Student cards"`
	PKCS11Module string   `name:"pkcs11-module" env:"FICHA_PKCS11_MODULE" help:"Sign on a token, through this module." placeholder:"FILE" group:"Student cards"`
	PKCS11Token  string   `name:"pkcs11-token" env:"FICHA_PKCS11_TOKEN" help:"The token's label, if there are several." placeholder:"LABEL" group:"Student cards"`
	PKCS11Key    string   `name:"pkcs11-key" env:"FICHA_PKCS11_KEY" help:"The key's label, if there are several." placeholder:"LABEL" group:"Student cards"`
	PKCS11Env    []string `name:"pkcs11-env" env:"FICHA_PKCS11_ENV" help:"Environment variables to pass on to the module." placeholder:"NAME" group:"Student cards"`
}

// open returns the office, and what lets go of its token.
func (f cardFlags) open(ctx context.Context, out *output, registry cie.Registry) (*cie.Office, func(), error) {
	signer, err := f.signer(ctx, out)
	if err != nil {
		return nil, nil, err
	}
	office, err := f.office(signer, registry, stack.DefaultURL)
	if err != nil {
		signer.Close()
	}
	return office, signer.Close, err
}

// signer returns nil for the test authority.
func (f cardFlags) signer(ctx context.Context, out *output) (*cie.Signer, error) {
	chain, err := readNamed(f.SignerChain)
	switch {
	case err != nil:
		return nil, err
	case f.Signer != "" && f.PKCS11Module != "":
		return nil, lang.Errorf("give --signer or --pkcs11-module, not both", "informe --signer ou --pkcs11-module, não os dois")
	case f.Signer != "":
		file, err := readNamed(f.Signer)
		if err != nil {
			return nil, err
		}
		return cie.LoadSigner(file, chain, func() (string, error) { return f.pin(out) })
	case f.PKCS11Module != "":
		pin, err := f.pin(out)
		if err != nil {
			return nil, err
		}
		return cie.OpenToken(ctx, cie.Token{Module: f.PKCS11Module, Label: f.PKCS11Token, KeyLabel: f.PKCS11Key, PIN: pin, Variables: f.PKCS11Env}, chain)
	case f.SignerChain+f.PINFile+f.PKCS11Token+f.PKCS11Key != "": // Test cards are not what was meant.
		return nil, lang.Errorf("name the signing key too, with --signer or --pkcs11-module", "indique também a chave de assinatura, com --signer ou --pkcs11-module")
	}
	return nil, nil
}

// pin comes from a file or the keyboard, since other users can read a process's arguments.
func (f cardFlags) pin(out *output) (pin string, err error) {
	var typed []byte
	if keyboard := int(os.Stdin.Fd()); f.PINFile == "" && term.IsTerminal(keyboard) {
		fmt.Fprint(out.stderr, out.text("PIN or password: ", "PIN ou senha: "))
		typed, err = term.ReadPassword(keyboard)
		fmt.Fprintln(out.stderr)
	} else {
		typed, err = readNamed(f.PINFile)
	}
	if err == nil && len(typed) > 0 {
		pin, err = loose.Text(typed)
	}
	if pin = strings.TrimRight(pin, "\n"); err == nil && pin == "" {
		err = lang.Errorf("the signer needs a PIN or a password; put it in a file, and name that with --pin-file",
			"o signatário exige PIN ou senha; grave-o em um arquivo e indique-o em --pin-file")
	}
	return pin, err
}

// readNamed returns nil for no path, and names the file in an error.
func readNamed(path string) ([]byte, error) {
	if path == "" {
		return nil, nil
	}
	data, err := loose.ReadFile(path, maxCardFileBytes)
	return data, inFile(path, err)
}

func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	return lang.Errorf("%s: %v", "%s: %v", printable(path), err)
}
