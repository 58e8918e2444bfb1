package cie

import (
	"bytes"
	"crypto/x509"
	"regexp"
	"slices"
	"strings"
	"time"

	"ficha/capture"
	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
	"ficha/quality"
)

// clockSkew is how far behind the issuer's a verifier's clock may be.
const clockSkew = 5 * time.Minute

// The tests. Each is the code of its findings, and is listed as not assessed when it could not be made.
const (
	testChain            = "cie.chain"
	testSignature        = "cie.signature"
	testPeriod           = "cie.period"
	testRevocation       = "cie.revocation"
	testProfile          = "cie.profile"
	testSignerRevocation = "cie.signer_revocation"

	certificateSubject = "certificate"
)

// Validation is the outcome of Verify.
type Validation struct {
	quality.Result
	// Passed lists the tests that were made and held.
	Passed []string `json:"passed"`
	// Certificate is what the certificate says, whether or not it is true.
	Certificate *Claims `json:"certificate,omitempty"`
	// URL is set when the data is a card's address, and not a certificate.
	URL string `json:"url,omitempty"`
}

// Claims is what a certificate says.
type Claims struct {
	Serial    string    `json:"serial"`
	Issuer    string    `json:"issuer"`
	Entity    string    `json:"entity"`
	NotBefore time.Time `json:"not_before"`
	NotAfter  time.Time `json:"not_after"`
	Student   Student   `json:"student"`
}

var cardAddress = regexp.MustCompile(`^(?i)https?://[!-~]+$`)

// Verify validates a certificate, in DER, PEM or base64, at a moment and with no network. An empty profile is Portaria2019.
func Verify(data []byte, trust *Trust, profile Profile, at time.Time) Validation {
	v := Validation{Result: quality.NewResult(nil, nil, nil), Passed: []string{}}
	if text := bytes.TrimSpace(data); cardAddress.Match(text) {
		v.URL = string(text)
		v.NotAssessed = []string{testSignature, testChain, testPeriod, testRevocation, testProfile}
		v.note(quality.Review, "cie.address_only",
			lang.T("This code holds only the address of a certificate, so nothing could be verified offline.", "Este código só traz o endereço de um certificado, e nada pôde ser verificado sem rede."),
			lang.T("If the address is the issuer's, download the certificate from it and verify that.", "Se o endereço for o do emissor, baixe dele o certificado e verifique-o."))
		return v
	}
	c, err := acert.Parse(blocksIn(data)[0].Bytes)
	if err != nil {
		v.note(quality.Error, string(capture.Unreadable),
			lang.T("This is not a whole attribute certificate: %s.", "Isto não é um certificado de atributo inteiro: %s.").Fill(lang.Of(err)),
			lang.T("Get the certificate, or photograph its code, again.", "Obtenha o certificado, ou fotografe o código, de novo."))
		return v
	}
	v.Certificate = claimsOf(c)
	signers := v.checkSignature(c, trust)
	path := v.checkChain(c, signers, trust, at)
	v.checkPeriod(c, at)
	v.checkRevocation(c, path, trust, at)
	v.checkProfile(c, path, profile)
	v.checkSignerRevocation(path, trust, at)
	return v
}

func claimsOf(c *acert.Certificate) *Claims {
	student, _ := studentIn(c) // The profile's test reports what is wrong with it.
	return &Claims{
		Serial: c.Serial.String(), Issuer: acert.Name(c.Issuer).String(), Entity: strings.Join(acert.Name(c.Holder).OrganizationalUnit, ", "),
		NotBefore: c.NotBefore.UTC(), NotAfter: c.NotAfter.UTC(), Student: student,
	}
}

var refuseCard = lang.T("Do not accept the card.", "Não aceite a carteira.")

func (v *Validation) note(severity quality.Severity, code string, message, advice lang.Text) {
	v.Result = v.With(quality.Finding{Code: code, Severity: severity, Subject: certificateSubject, Message: message, Advice: advice})
}

func (v *Validation) pass(test string) { v.Passed = append(v.Passed, test) }

func (v *Validation) skip(test string) { v.NotAssessed = append(v.NotAssessed, test) }

func (v *Validation) checkSignature(c *acert.Certificate, trust *Trust) []*x509.Certificate {
	signers, keyKnown := trust.signersOf(c)
	switch {
	case signers != nil:
		v.pass(testSignature)
	case !keyKnown:
		v.skip(testSignature)
		v.note(quality.Error, testChain,
			lang.T("The signer is not trusted: its certificate is not among those given.", "O signatário não é confiável: o certificado dele não está entre os informados."),
			lang.T("If you trust this issuer, give its certificate with --trust, or its root with --trust and its chain with --chain.",
				"Se você confia neste emissor, informe o certificado dele em --trust, ou a raiz em --trust e a cadeia em --chain."))
	case c.Algorithm == x509.UnknownSignatureAlgorithm:
		v.note(quality.Error, testSignature,
			lang.T("The signature's algorithm, %s, cannot be verified here.", "O algoritmo da assinatura, %s, não pode ser verificado aqui.").Fill(c.AlgorithmOID),
			lang.T("Ask the issuer to confirm the card.", "Peça ao emissor que confirme a carteira."))
	default:
		v.note(quality.Error, testSignature,
			lang.T("The signature does not match: the certificate was altered or forged.", "A assinatura não confere: o certificado foi alterado ou forjado."), refuseCard)
	}
	if signers == nil && keyKnown {
		v.skip(testChain)
	}
	return signers
}

// checkChain returns the path from the signer to a trusted certificate, or nil.
func (v *Validation) checkChain(c *acert.Certificate, signers []*x509.Certificate, trust *Trust, at time.Time) (path []*x509.Certificate) {
	var err error
	for _, signer := range signers {
		if path, err = trust.pathOf(signer, at); err == nil && !c.AllowedBy(path) {
			path, err = nil, lang.Errorf("its chain does not let it certify these attributes", "a cadeia dele não o autoriza a certificar estes atributos")
		}
		if err == nil {
			v.pass(testChain)
			break
		}
	}
	if err != nil {
		v.note(quality.Error, testChain, lang.T("The signer is not trusted: %s.", "O signatário não é confiável: %s.").Fill(lang.Of(err)),
			lang.T("Check the files given with --trust and --chain; if they are right, do not accept the card.",
				"Confira os arquivos de --trust e --chain; se estiverem certos, não aceite a carteira."))
	}
	if isTestAuthority(acert.Name(c.Issuer)) {
		v.note(quality.Warning, "cie.test_authority", lang.T("The issuer is a test authority.", "O emissor é uma autoridade de teste."),
			lang.T("The card has no legal value.", "A carteira não tem valor legal."))
	}
	return path
}

func (v *Validation) checkPeriod(c *acert.Certificate, at time.Time) {
	switch {
	case at.Truncate(time.Second).After(c.NotAfter):
		v.note(quality.Error, testPeriod, lang.T("The certificate expired on %s.", "O certificado expirou em %s.").Fill(day(c.NotAfter)),
			lang.T("The student needs a new card.", "O estudante precisa de uma nova carteira."))
	case at.Add(clockSkew).Before(c.NotBefore):
		v.note(quality.Error, testPeriod, lang.T("The certificate is valid only from %s.", "O certificado só vale a partir de %s.").Fill(day(c.NotBefore)),
			lang.T("Check this device's clock.", "Confira o relógio deste aparelho."))
	default:
		v.pass(testPeriod)
	}
}

func (v *Validation) checkRevocation(c *acert.Certificate, path []*x509.Certificate, trust *Trust, at time.Time) {
	if path == nil {
		v.skip(testRevocation)
		return
	}
	// After a renewal, the entity's new key signs the list that covers the old key's cards.
	vouchers := slices.DeleteFunc(trust.all(), func(other *x509.Certificate) bool {
		if !bytes.Equal(other.RawSubject, c.Issuer) {
			return true
		}
		_, err := trust.pathOf(other, at)
		return err != nil
	})
	revokedAt, doubt := trust.standing(suspect{c.Issuer, c.Serial, true, []string{c.ListURL()}, append(vouchers, path[0])}, at)
	_, never := c.Extension(acert.OIDNoRevocation)
	switch {
	case !revokedAt.IsZero():
		v.note(quality.Error, testRevocation, lang.T("The certificate was revoked on %s.", "O certificado foi revogado em %s.").Fill(day(revokedAt)), refuseCard)
	case doubt == lang.Text{}:
		v.pass(testRevocation)
	case never:
		v.unchecked(lang.T("its issuer publishes no revocation list", "o emissor não publica lista de revogação"),
			lang.T("Such a card stands until it expires.", "Uma carteira assim vale até expirar."))
	default:
		v.unchecked(doubt, lang.T("Download the issuer's current LCAR and give it with --lcar.", "Baixe a LCAR atual do emissor e informe-a em --lcar."))
	}
}

func (v *Validation) unchecked(why, advice lang.Text) {
	v.skip(testRevocation)
	v.note(quality.Warning, "cie.revocation_unchecked", lang.T("Revocation could not be checked: %s.", "A revogação não pôde ser verificada: %s.").Fill(why), advice)
}

func (v *Validation) checkProfile(c *acert.Certificate, path []*x509.Certificate, profile Profile) {
	var signer *x509.Certificate
	if path != nil && !isBareKey(path[0]) {
		signer = path[0]
	}
	departures := profile.departures(c, signer)
	for _, departure := range departures {
		v.note(quality.Error, testProfile, lang.T("It is not a student card as the portaria defines one: %s.", "Não é uma carteira de estudante conforme a portaria: %s.").Fill(departure),
			lang.T("Ask its issuer for a card that conforms.", "Peça ao emissor uma carteira conforme."))
	}
	if departures == nil {
		v.pass(testProfile)
	}
}

// checkSignerRevocation looks for each certificate below the trusted one on its own authority's list.
func (v *Validation) checkSignerRevocation(path []*x509.Certificate, trust *Trust, at time.Time) {
	if len(path) < 2 {
		return
	}
	conclude := v.pass
	for i, c := range path[:len(path)-1] {
		revokedAt, doubt := trust.standing(suspect{c.RawIssuer, c.SerialNumber, false, c.CRLDistributionPoints, path[i+1 : i+2]}, at)
		if !revokedAt.IsZero() {
			v.note(quality.Error, testSignerRevocation,
				lang.T("The certificate of %s was revoked on %s.", "O certificado de %s foi revogado em %s.").Fill(c.Subject.CommonName, day(revokedAt)), refuseCard)
			return
		}
		if doubt != (lang.Text{}) {
			conclude = v.skip
		}
	}
	conclude(testSignerRevocation)
}
