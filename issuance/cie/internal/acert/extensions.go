package acert

import (
	"crypto/sha1"
	"crypto/x509/pkix"
	"encoding/asn1"

	der "golang.org/x/crypto/cryptobyte/asn1"
)

// The extensions of RFC 5755, section 4.3, that we write.
var (
	OIDAuthorityKeyID     = asn1.ObjectIdentifier{2, 5, 29, 35}
	OIDAuthorityInfo      = asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 7, 1, 1}
	OIDDistributionPoints = asn1.ObjectIdentifier{2, 5, 29, 31}
	OIDNoRevocation       = asn1.ObjectIdentifier{2, 5, 29, 56}

	oidCAIssuers = asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 7, 48, 2}
)

// KeyID returns the SHA-1 of the key in a SubjectPublicKeyInfo: method 1 of RFC 5280, section 4.2.1.2.
func KeyID(publicKeyInfo []byte) []byte {
	bits := descend(publicKeyInfo, der.SEQUENCE, der.BIT_STRING)
	sum := sha1.Sum(bits[min(1, len(bits)):])
	return sum[:]
}

// AuthorityKeyID names the signer's key.
func AuthorityKeyID(id []byte) pkix.Extension {
	return pkix.Extension{Id: OIDAuthorityKeyID, Value: nest(id, der.SEQUENCE, tagKeyIdentifier)}
}

// ChainAt says where the signer's chain is published.
func ChainAt(url string) pkix.Extension {
	var b builder
	b.AddASN1ObjectIdentifier(oidCAIssuers)
	b.AddBytes(nest([]byte(url), tagURI))
	return pkix.Extension{Id: OIDAuthorityInfo, Value: nest(b.BytesOrPanic(), der.SEQUENCE, der.SEQUENCE)}
}

// ListAt says where the revocation list is published.
func ListAt(url string) pkix.Extension {
	return pkix.Extension{Id: OIDDistributionPoints, Value: nest([]byte(url), distributionPath...)}
}

var distributionPath = []der.Tag{der.SEQUENCE, der.SEQUENCE, tagFirstChoice, tagFirstChoice, tagURI}

// NoRevocation says that the certificate will never be revoked.
func NoRevocation() pkix.Extension {
	return pkix.Extension{Id: OIDNoRevocation, Value: asn1.NullBytes}
}

// AuthorityKeyID returns the identifier of the signer's key, or nil.
func (i *Info) AuthorityKeyID() []byte {
	e, _ := i.Extension(OIDAuthorityKeyID)
	return descend(e.Value, der.SEQUENCE, tagKeyIdentifier)
}

// ChainURL returns the address of the signer's chain, if the first entry of Authority Information Access gives it.
func (i *Info) ChainURL() string {
	e, _ := i.Extension(OIDAuthorityInfo)
	entry := reader(descend(e.Value, der.SEQUENCE, der.SEQUENCE))
	var method asn1.ObjectIdentifier
	if !entry.ReadASN1ObjectIdentifier(&method) || !method.Equal(oidCAIssuers) {
		return ""
	}
	return string(descend(entry, tagURI))
}

// ListURL returns the first address of the revocation list, or "".
func (i *Info) ListURL() string {
	e, _ := i.Extension(OIDDistributionPoints)
	return string(descend(e.Value, distributionPath...))
}
