package cie

import (
	"bytes"
	"crypto/x509"
	"regexp"
	"slices"
	"time"

	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/issuance/cie/internal/acert"
)

// Profile is the text that a certificate follows.
type Profile string

// The profiles.
const (
	// Portaria2019 is Portaria 68/2019 with attribute set 1, and the default.
	Portaria2019 Profile = "2019"
	// Ministry2019 is Portaria 68/2019 with attribute set 2, which it reserves for the Ministry of Education.
	Ministry2019 Profile = "2019-mec"
	// Portaria2016 is Portaria 01/2016: no social name in the certificate, and a revocation list is mandatory.
	Portaria2016 Profile = "2016"
)

const (
	holderCountry      = "BR"
	holderOrganization = "ICP-Brasil"
	maxSerialBits      = 20*8 - 1
)

// expiryOf returns the last second, in Brasília, of the 31 March after the year of issue.
func expiryOf(issued time.Time) time.Time {
	return time.Date(civil.Of(issued).Year+1, time.March, 31, 23, 59, 59, 0, civil.Brasilia)
}

// permittedAlgorithms are those of DOC-ICP-01.01 that Go has. SHA-1 and SHA-384 are not in it.
var permittedAlgorithms = []x509.SignatureAlgorithm{
	x509.SHA256WithRSA, x509.SHA512WithRSA, x509.ECDSAWithSHA256, x509.ECDSAWithSHA512, x509.PureEd25519,
}

var chainScheme = regexp.MustCompile(`^(?i)(https?|ldap)://.`)

// departures lists where a certificate breaks the profile. Portaria2019 admits both attribute sets. signer may be nil.
func (p Profile) departures(c *acert.Certificate, signer *x509.Certificate) (found []lang.Text) {
	rule := func(holds bool, en, pt string, args ...any) {
		if !holds {
			found = append(found, lang.T(en, pt).Fill(args...))
		}
	}
	if _, err := studentIn(c); err != nil {
		found = append(found, lang.Of(err))
	}
	holder := acert.Name(c.Holder)
	rule(slices.Equal(holder.Country, []string{holderCountry}) && slices.Equal(holder.Organization, []string{holderOrganization}) &&
		len(holder.OrganizationalUnit) > 0 && holder.CommonName != "",
		"the holder is not named by C=BR, O=ICP-Brasil, OU and CN", "o titular não é nomeado por C=BR, O=ICP-Brasil, OU e CN")
	rule(inAlphabet(holder.CommonName), "the holder's name has a character outside the portarias' alphabet",
		"o nome do titular tem um caractere fora do alfabeto das portarias")
	rule(c.Serial.Sign() > 0 && c.Serial.BitLen() <= maxSerialBits,
		"the serial is not a positive number of up to 20 octets", "o número de série não é um inteiro positivo de até 20 octetos")
	rule(slices.Contains(permittedAlgorithms, c.Algorithm),
		"ICP-Brasil does not admit the signature algorithm %s", "a ICP-Brasil não admite o algoritmo de assinatura %s", c.AlgorithmOID)
	// Some issuers take the year of issue in UTC.
	rule(!c.NotAfter.After(expiryOf(c.NotBefore.Add(utcLead))),
		"it runs past 31 March of the year after its issue", "a vigência passa de 31 de março do ano seguinte à emissão")

	_, noRevocation := c.Extension(acert.OIDNoRevocation)
	rule(c.AuthorityKeyID() != nil, "it has no Authority Key Identifier", "falta o Authority Key Identifier")
	rule(chainScheme.MatchString(c.ChainURL()), "Authority Information Access does not give the chain's address",
		"o Authority Information Access não traz o endereço da cadeia")
	rule(!noRevocation || c.ListURL() == "", "it names a revocation list and also says that there is none",
		"indica uma lista de revogação e também diz que não há nenhuma")
	for _, e := range c.Extensions {
		rule(!e.Critical, "the extension %s is critical", "a extensão %s é crítica", e.Id)
	}

	rule(p != Portaria2016 || c.ListURL() != "", "it has no CRL Distribution Points", "falta o CRL Distribution Points")
	rule(p != Portaria2016 || c.Attribute(oidBrief) == nil, "Portaria 01/2016 has no attribute set 2", "a Portaria 01/2016 não tem o conjunto 2")
	rule(p != Ministry2019 || c.Attribute(oidBrief) != nil, "it lacks attribute set 2", "falta o conjunto 2 de atributos")
	if signer != nil {
		rule(bytes.Equal(c.Issuer, signer.RawSubject), "the issuer is not the subject of the signer's certificate",
			"o emissor não é o titular do certificado do signatário")
		rule(!signer.NotAfter.Before(c.NotAfter), "the signer's certificate expires before it does", "o certificado do signatário expira antes dele")
	}
	return found
}

// utcLead is how far UTC is ahead of Brasília.
const utcLead = 3 * time.Hour
