package acert

import (
	"crypto/x509"
	"encoding/asn1"
	"slices"
)

// OIDControls is AAControls, by which a CA limits the attributes that those below it may certify (RFC 5755, 7.4).
var OIDControls = asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 7, 1, 6}

type controls struct {
	PathLength int                     `asn1:"optional,default:-1"`
	Permitted  []asn1.ObjectIdentifier `asn1:"optional,tag:0"`
	Excluded   []asn1.ObjectIdentifier `asn1:"optional,tag:1"`
	// Others is a BOOLEAN that defaults to true, which a Go bool cannot.
	Others asn1.RawValue `asn1:"optional"`
}

// AllowedBy reports whether the controls on a path, which begins with the signer, allow all the attributes.
func (i *Info) AllowedBy(path []*x509.Certificate) bool {
	for depth, authority := range path {
		for _, e := range authority.Extensions {
			if !e.Id.Equal(OIDControls) {
				continue
			}
			var c controls
			if _, err := asn1.Unmarshal(e.Value, &c); err != nil || c.PathLength >= 0 && depth-1 > c.PathLength ||
				slices.ContainsFunc(i.Attributes, c.forbid) {
				return false
			}
		}
	}
	return true
}

func (c controls) forbid(a Attribute) bool {
	onlyPermitted := slices.Equal(c.Others.Bytes, []byte{0})
	return slices.ContainsFunc(c.Excluded, a.Type.Equal) || onlyPermitted && !slices.ContainsFunc(c.Permitted, a.Type.Equal)
}
