package cie

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"math/big"
	"slices"
	"time"

	"ficha/internal/lang"
)

var oidListScope = asn1.ObjectIdentifier{2, 5, 29, 28}

// listScope is RFC 5280's IssuingDistributionPoint.
type listScope struct {
	Point          asn1.RawValue  `asn1:"optional,tag:0"`
	OnlyUsers      bool           `asn1:"optional,tag:1"`
	OnlyCAs        bool           `asn1:"optional,tag:2"`
	OnlyReasons    asn1.BitString `asn1:"optional,tag:3"`
	Indirect       bool           `asn1:"optional,tag:4"`
	OnlyAttributes bool           `asn1:"optional,tag:5"`
}

// suspect is a certificate, of either kind, to look for on the lists.
type suspect struct {
	issuer    []byte
	serial    *big.Int
	attribute bool
	// listURLs are where it says that its list is.
	listURLs []string
	// vouchers are the trusted certificates that may sign that list.
	vouchers []*x509.Certificate
}

// standing returns when a certificate was revoked or, failing that, why the lists do not settle that it was not.
// Both are zero for a certificate that a current list clears. An old list still proves a revocation.
func (t *Trust) standing(s suspect, at time.Time) (revokedAt time.Time, doubt lang.Text) {
	cleared := false
	doubt = lang.T("no revocation list of its issuer was given", "não foi informada a lista de revogação do emissor")
	for _, list := range t.lists {
		if !bytes.Equal(list.RawIssuer, s.issuer) {
			continue
		}
		if !slices.ContainsFunc(s.vouchers, func(c *x509.Certificate) bool {
			return c.CheckSignature(list.SignatureAlgorithm, list.RawTBSRevocationList, list.Signature) == nil
		}) {
			doubt = lang.T("the list's signature is not its issuer's", "a assinatura da lista não é a do emissor")
			continue
		}
		applies, complete := s.scopeOf(list)
		for _, entry := range list.RevokedCertificateEntries {
			if applies && entry.SerialNumber.Cmp(s.serial) == 0 && !entry.RevocationTime.After(at.Add(clockSkew)) {
				return entry.RevocationTime, lang.Text{}
			}
		}
		switch {
		case !applies || !complete:
			doubt = lang.T("the list covers only other certificates, or only some revocations", "a lista só cobre outros certificados, ou só parte das revogações")
		case at.After(list.NextUpdate):
			doubt = lang.T("the list has been out of date since %s", "a lista está vencida desde %s").Fill(day(list.NextUpdate))
		default:
			cleared = true
		}
	}
	if cleared {
		return time.Time{}, lang.Text{}
	}
	return time.Time{}, doubt
}

// scopeOf reports whether a list's serials are of the suspect's kind, and whether absence from it proves anything.
func (s suspect) scopeOf(list *x509.RevocationList) (applies, complete bool) {
	applies, complete = true, true
	for _, e := range list.Extensions {
		if !e.Id.Equal(oidListScope) {
			complete = complete && !e.Critical // A delta list, for one.
			continue
		}
		var scope listScope
		if _, err := asn1.Unmarshal(e.Value, &scope); err != nil || scope.Indirect {
			return false, false
		}
		applies = s.attribute && !scope.OnlyUsers && !scope.OnlyCAs || !s.attribute && !scope.OnlyAttributes
		samePoint := scope.Point.Bytes == nil || slices.ContainsFunc(s.listURLs, func(url string) bool {
			return url != "" && bytes.Contains(scope.Point.Bytes, []byte(url))
		})
		complete = complete && samePoint && scope.OnlyReasons.BitLength == 0 && !scope.OnlyUsers && !scope.OnlyCAs
	}
	return applies, complete
}
