package cie

import (
	"cmp"
	"crypto/x509/pkix"
	"encoding/asn1"
	"math/big"
	"net/url"
	"slices"
	"strings"
	"time"

	der "golang.org/x/crypto/cryptobyte/asn1"

	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
	"ficha/issuance/cie/internal/cardpdf"
)

// The public paths, below Entity.PublicURL.
const (
	lookupPath = "/cie/"
	listPath   = lookupPath + "lcar.crl"
	chainPath  = lookupPath + "chain.p7b"
)

// maxURLLength keeps the modules of the card's code at 0.35 mm or more.
const maxURLLength = 100

// maxFirstSerial keeps serials exact in any reader of JSON.
const maxFirstSerial = 1e15 - 1

// Entity is the issuing entity's settings.
type Entity struct {
	// Name is its trade name or acronym. The default is the name in the signer's certificate.
	Name string
	// PublicURL is where the public reaches this service. Cards carry it for as long as they last.
	PublicURL string
	// Profile is Portaria2019 if empty.
	Profile Profile
	// NoRevocation declares that cards are never revoked, which Portaria 68/2019 allows.
	NoRevocation bool
	// FirstSerial moves the count past serials that the signer has used elsewhere, or before a backup was restored.
	FirstSerial int64
	// Phone is the number of the student service, and Note any local text. Both go on the back.
	Phone, Note string
	// Logo is the entity's mark, and Mark is ITI's for attribute certificates: PNG or JPEG.
	Logo, Mark []byte
}

// normalized checks the settings. A real signer is held to what the portarias demand of an issuer.
func (e Entity) normalized(realSigner bool) (_ Entity, err error) {
	e.Profile, e.PublicURL = cmp.Or(e.Profile, Portaria2019), strings.TrimRight(strings.TrimSpace(e.PublicURL), "/")
	e.Phone = strings.TrimSpace(e.Phone)
	address, err := url.Parse(e.PublicURL)
	switch {
	case err != nil || address.Host == "" || address.User != nil || !slices.Contains([]string{"http", "https"}, address.Scheme) ||
		len(e.PublicURL) > maxURLLength || strings.ContainsFunc(e.PublicURL, func(r rune) bool { return r <= ' ' || r > '~' || r == '?' || r == '#' }):
		return e, lang.Errorf("--public-url must be a plain address of up to %d characters, such as https://cie.example.org",
			"--public-url deve ser um endereço simples de até %d caracteres, como https://cie.example.org", maxURLLength)
	case realSigner && address.Scheme != "https":
		return e, lang.Errorf("real cards must lead to an https address; give it with --public-url",
			"carteiras reais devem levar a um endereço https; informe-o em --public-url")
	case realSigner && e.Phone == "":
		return e, lang.Errorf("real cards must show the number of the student service; give it with --entity-phone",
			"carteiras reais devem trazer o número do atendimento ao estudante; informe-o em --entity-phone")
	case !slices.Contains([]Profile{Portaria2019, Ministry2019, Portaria2016}, e.Profile):
		return e, lang.Errorf("--portaria is 2019, 2019-mec or 2016", "--portaria é 2019, 2019-mec ou 2016")
	case e.FirstSerial < 0 || e.FirstSerial > maxFirstSerial:
		return e, lang.Errorf("--first-serial is a number of up to 15 digits", "--first-serial é um número de até 15 dígitos")
	case e.NoRevocation && e.Profile == Portaria2016:
		return e, lang.Errorf("Portaria 01/2016 demands a revocation list; drop --no-revocation", "a Portaria 01/2016 exige a lista de revogação; retire --no-revocation")
	case e.Name != "" && (!spellable(e.Name) || plain(e.Name) == ""):
		return e, lang.Errorf("write --entity-name in Latin letters", "escreva --entity-name em letras latinas")
	}
	if e.Logo, err = cardpdf.Artwork(e.Logo); err != nil {
		return e, lang.Errorf("--entity-logo: %v", "--entity-logo: %v", err)
	}
	if e.Mark, err = cardpdf.Artwork(e.Mark); err != nil {
		return e, lang.Errorf("--certificate-mark: %v", "--certificate-mark: %v", err)
	}
	return e, nil
}

// certify lays out the certificate of a card.
func (e Entity) certify(card *Card, signer *Signer) (acert.Info, error) {
	holder, err := holderName(card.Entity, card.Student.FullName)
	extensions := []pkix.Extension{acert.AuthorityKeyID(signer.keyID()), acert.ChainAt(e.PublicURL + chainPath), acert.ListAt(e.PublicURL + listPath)}
	if e.NoRevocation {
		extensions[2] = acert.NoRevocation()
	}
	return acert.Info{
		Holder: holder, Issuer: signer.certificate().RawSubject, Serial: big.NewInt(card.Serial),
		NotBefore: card.IssuedAt, NotAfter: card.ExpiresAt,
		Attributes: card.Student.attributes(e.Profile), Extensions: extensions,
	}, err
}

// holderName is C, O, OU and CN, in that order (Portaria 68/2019, 2.2).
func holderName(entity, student string) ([]byte, error) {
	part := func(x520 int, text string) pkix.RelativeDistinguishedNameSET {
		v := asString(text, der.UTF8String)
		return pkix.RelativeDistinguishedNameSET{{Type: asn1.ObjectIdentifier{2, 5, 4, x520}, Value: asn1.RawValue{Tag: int(v.Tag), Bytes: v.Content}}}
	}
	const country, organization, unit, commonName = 6, 10, 11, 3
	return asn1.Marshal(pkix.RDNSequence{
		part(country, holderCountry), part(organization, holderOrganization),
		part(unit, truncated(plain(entity), commonNameWidth)), part(commonName, shortName(plain(student))),
	})
}

// covers returns why a signer cannot sign a certificate for a period, or nil (Portaria 68/2019, 5.2).
func (s *Signer) covers(from, until time.Time) error {
	own := s.certificate()
	if from.Before(own.NotBefore) {
		return lang.Errorf("%v: it is valid only from %s; wait, or check the clock",
			"%v: ele só vale a partir de %s; aguarde ou confira o relógio", ErrSignerPeriod, day(own.NotBefore))
	}
	if own.NotAfter.Before(until) {
		return lang.Errorf("%v: it expires on %s, and a card issued now on %s; renew it first",
			"%v: ele expira em %s, e uma carteira emitida agora, em %s; renove-o primeiro", ErrSignerPeriod, day(own.NotAfter), day(until))
	}
	return nil
}
