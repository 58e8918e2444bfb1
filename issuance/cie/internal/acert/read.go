package acert

import (
	"bytes"
	"crypto/x509/pkix"
	"encoding/asn1"
	"math/big"

	"golang.org/x/crypto/cryptobyte"
	der "golang.org/x/crypto/cryptobyte/asn1"

	"ficha/internal/lang"
)

type reader = cryptobyte.String

// Parse reads one DER certificate. The result shares memory with data.
func Parse(data []byte) (*Certificate, error) {
	var whole, signed, algorithm reader
	input := reader(data)
	if !input.PeekASN1Tag(der.SEQUENCE) {
		return nil, lang.Errorf("it does not begin as a certificate does", "ele não começa como um certificado")
	}
	if !input.ReadASN1(&whole, der.SEQUENCE) {
		return nil, lang.Errorf("it is cut short after %d bytes", "ele está truncado após %d bytes", len(data))
	}
	if !input.Empty() {
		return nil, lang.Errorf("%d stray bytes follow its end", "há %d bytes a mais após o seu fim", len(input))
	}
	c := &Certificate{}
	if !whole.ReadASN1Element(&signed, der.SEQUENCE) || !whole.ReadASN1(&algorithm, der.SEQUENCE) ||
		!whole.ReadASN1BitStringAsBytes(&c.signature) || !whole.Empty() {
		return nil, malformed("signatureValue")
	}
	c.signed = signed
	if field := c.read(signed, algorithm); field != "" {
		return nil, malformed(field)
	}
	return c, nil
}

func malformed(field string) error {
	return lang.Errorf("its %s field is not that of an attribute certificate",
		"o campo %s não é o de um certificado de atributo", field)
}

// read fills in the signed part, and returns the name of the first field that is malformed.
func (c *Certificate) read(signed, outerAlgorithm reader) string {
	var in, holder, issuer, algorithm, period reader
	var version int
	c.Serial = new(big.Int)
	switch {
	case !signed.ReadASN1(&in, der.SEQUENCE) || !in.ReadASN1Integer(&version) || version != version2:
		return "version"
	case !in.ReadASN1(&holder, der.SEQUENCE):
		return "holder"
	case !in.ReadASN1(&issuer, tagV2Form) || descend(issuer, der.SEQUENCE, tagDirectoryName) == nil:
		return "issuer"
	// The outer copy is not signed, so it must repeat the inner one exactly.
	case !in.ReadASN1(&algorithm, der.SEQUENCE) || !bytes.Equal(algorithm, outerAlgorithm) ||
		!algorithm.ReadASN1ObjectIdentifier(&c.AlgorithmOID):
		return "signature"
	case !in.ReadASN1Integer(c.Serial):
		return "serialNumber"
	case !in.ReadASN1(&period, der.SEQUENCE) || !period.ReadASN1GeneralizedTime(&c.NotBefore) ||
		!period.ReadASN1GeneralizedTime(&c.NotAfter) || !period.Empty():
		return "attrCertValidityPeriod"
	case !c.readAttributes(&in):
		return "attributes"
	case !in.SkipOptionalASN1(der.BIT_STRING) || !c.readExtensions(&in) || !in.Empty():
		return "extensions"
	}
	c.Holder = descend(holder, tagEntityName, tagDirectoryName)
	c.Issuer = descend(issuer, der.SEQUENCE, tagDirectoryName)
	c.Algorithm = algorithms[c.AlgorithmOID.String()]
	return ""
}

func (c *Certificate) readAttributes(in *reader) bool {
	return eachTyped(in, func(id asn1.ObjectIdentifier, rest reader) bool {
		var set reader
		if !rest.ReadASN1(&set, der.SET) || !rest.Empty() || set.Empty() {
			return false
		}
		attribute := Attribute{Type: id}
		for !set.Empty() {
			var v Value
			if !set.ReadAnyASN1((*reader)(&v.Content), &v.Tag) {
				return false
			}
			attribute.Values = append(attribute.Values, v)
		}
		c.Attributes = append(c.Attributes, attribute)
		return true
	})
}

func (c *Certificate) readExtensions(in *reader) bool {
	return in.Empty() || eachTyped(in, func(id asn1.ObjectIdentifier, rest reader) bool {
		e := pkix.Extension{Id: id}
		if rest.PeekASN1Tag(der.BOOLEAN) && !rest.ReadASN1Boolean(&e.Critical) {
			return false
		}
		ok := rest.ReadASN1Bytes(&e.Value, der.OCTET_STRING) && rest.Empty()
		c.Extensions = append(c.Extensions, e)
		return ok
	})
}

// eachTyped visits a sequence of sequences that each begin with an identifier.
// None may repeat, or two readers could see different values.
func eachTyped(in *reader, visit func(id asn1.ObjectIdentifier, rest reader) bool) bool {
	var list reader
	if !in.ReadASN1(&list, der.SEQUENCE) {
		return false
	}
	for seen := map[string]bool{}; !list.Empty(); {
		var item reader
		var id asn1.ObjectIdentifier
		if !list.ReadASN1(&item, der.SEQUENCE) || !item.ReadASN1ObjectIdentifier(&id) || seen[id.String()] || !visit(id, item) {
			return false
		}
		seen[id.String()] = true
	}
	return true
}

// descend returns the content reached by entering the first element of each tag in turn, or nil.
func descend(in reader, path ...der.Tag) []byte {
	for len(path) > 0 {
		var content reader
		var tag der.Tag
		if !in.ReadAnyASN1(&content, &tag) {
			return nil
		}
		if tag == path[0] {
			in, path = content, path[1:]
		}
	}
	return in
}
