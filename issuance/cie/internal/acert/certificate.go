// Package acert writes and reads RFC 5755 attribute certificates. It knows nothing of students.
package acert

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"math/big"
	"time"

	der "golang.org/x/crypto/cryptobyte/asn1"
)

// version2 is the only version that RFC 5755 allows.
const version2 = 1

// The context tags. RFC 5755 tags implicitly, but a Name is a CHOICE, so directoryName is explicit.
var (
	tagEntityName    = der.Tag(1).ContextSpecific().Constructed()
	tagV2Form        = der.Tag(0).ContextSpecific().Constructed()
	tagDirectoryName = der.Tag(4).ContextSpecific().Constructed()
	tagURI           = der.Tag(6).ContextSpecific()
	tagKeyIdentifier = der.Tag(0).ContextSpecific()
	tagFirstChoice   = der.Tag(0).ContextSpecific().Constructed()
)

// Info is the signed part of a certificate.
type Info struct {
	// Holder and Issuer are DER distinguished names. Holder is nil when the holder is named in another way.
	Holder, Issuer      []byte
	Serial              *big.Int
	NotBefore, NotAfter time.Time
	Attributes          []Attribute
	Extensions          []pkix.Extension
}

// Attribute is a type and its values.
type Attribute struct {
	Type   asn1.ObjectIdentifier
	Values []Value
}

// Value is one ASN.1 element.
type Value struct {
	Tag     der.Tag
	Content []byte
}

// Certificate is a certificate that has been read, but not verified.
type Certificate struct {
	Info
	// Algorithm is unknown (zero) for one that Go cannot verify.
	Algorithm    x509.SignatureAlgorithm
	AlgorithmOID asn1.ObjectIdentifier

	signed, signature []byte
}

var oidSHA256WithRSA = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 1, 11}

var algorithms = map[string]x509.SignatureAlgorithm{
	"1.2.840.113549.1.1.5":  x509.SHA1WithRSA,
	"1.2.840.113549.1.1.11": x509.SHA256WithRSA,
	"1.2.840.113549.1.1.12": x509.SHA384WithRSA,
	"1.2.840.113549.1.1.13": x509.SHA512WithRSA,
	"1.2.840.10045.4.3.2":   x509.ECDSAWithSHA256,
	"1.2.840.10045.4.3.3":   x509.ECDSAWithSHA384,
	"1.2.840.10045.4.3.4":   x509.ECDSAWithSHA512,
	"1.3.101.112":           x509.PureEd25519,
}

// SignedBy reports whether key made the certificate's signature.
func (c *Certificate) SignedBy(key any) bool {
	return (&x509.Certificate{PublicKey: key}).CheckSignature(c.Algorithm, c.signed, c.signature) == nil
}

// Attribute returns the values of the attribute of a type, or nil.
func (i *Info) Attribute(id asn1.ObjectIdentifier) []Value {
	for _, a := range i.Attributes {
		if a.Type.Equal(id) {
			return a.Values
		}
	}
	return nil
}

// Extension returns the extension of a type.
func (i *Info) Extension(id asn1.ObjectIdentifier) (pkix.Extension, bool) {
	for _, e := range i.Extensions {
		if e.Id.Equal(id) {
			return e, true
		}
	}
	return pkix.Extension{}, false
}

// Name decodes a distinguished name. One that is absent or malformed comes back empty.
func Name(raw []byte) (name pkix.Name) {
	var rdns pkix.RDNSequence
	if _, err := asn1.Unmarshal(raw, &rdns); err == nil {
		name.FillFromRDNSequence(&rdns)
	}
	return name
}
