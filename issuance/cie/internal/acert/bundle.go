package acert

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"slices"

	der "golang.org/x/crypto/cryptobyte/asn1"
)

var (
	oidData       = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 7, 1}
	oidSignedData = asn1.ObjectIdentifier{1, 2, 840, 113549, 1, 7, 2}
)

// Bundle returns public-key certificates as a .p7b file: a CMS SignedData with no content and no signers (RFC 5652).
func Bundle(certificates []*x509.Certificate) []byte {
	var set [][]byte
	for _, c := range certificates {
		set = append(set, c.Raw)
	}
	slices.SortFunc(set, bytes.Compare) // DER orders a SET OF.
	var body, whole builder
	body.AddASN1Int64(1)
	body.AddBytes(nest(nil, der.SET))
	body.AddASN1(der.SEQUENCE, func(b *builder) { b.AddASN1ObjectIdentifier(oidData) })
	body.AddBytes(nest(bytes.Join(slices.CompactFunc(set, bytes.Equal), nil), tagFirstChoice))
	body.AddBytes(nest(nil, der.SET))
	whole.AddASN1ObjectIdentifier(oidSignedData)
	whole.AddBytes(nest(body.BytesOrPanic(), tagFirstChoice, der.SEQUENCE))
	return nest(whole.BytesOrPanic(), der.SEQUENCE)
}

// Unbundle returns the certificates of a DER .p7b file, one after another, and false for any other file.
func Unbundle(data []byte) ([]byte, bool) {
	content := reader(descend(data, der.SEQUENCE))
	var kind asn1.ObjectIdentifier
	if !content.ReadASN1ObjectIdentifier(&kind) || !kind.Equal(oidSignedData) {
		return nil, false
	}
	return descend(content, tagFirstChoice, der.SEQUENCE, tagFirstChoice), true
}
