package cie

import (
	"bytes"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"regexp"
	"slices"
	"strings"

	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/issuance/cie/internal/acert"
)

const derSequence = 0x30

// armour finds PEM blocks even when they were indented, or pasted onto one line.
var armour = regexp.MustCompile(`-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END [A-Z0-9 ]+-----`)

// blocksIn returns the DER objects of a file in DER, PEM or bare base64, saved in any text encoding. Only PEM gives them a type.
func blocksIn(data []byte) []pem.Block {
	// Whatever we read is too long for a one-byte length, so the second byte of its DER is not ASCII.
	if len(data) > 1 && data[0] == derSequence && data[1] >= 0x80 {
		return []pem.Block{{Bytes: data}}
	}
	text, err := loose.Text(data)
	if err != nil {
		return []pem.Block{{Bytes: data}}
	}
	matches := armour.FindAllStringSubmatch(text, -1)
	if matches == nil {
		matches = [][]string{{"", "", text}}
	}
	var blocks []pem.Block
	for _, m := range matches {
		raw, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(m[2]), ""), "="))
		if err != nil {
			raw = []byte(m[2])
		}
		blocks = append(blocks, pem.Block{Type: m[1], Bytes: raw})
	}
	return blocks
}

// certificatesIn reads every public-key certificate of a PEM, DER or .p7b file.
func certificatesIn(data []byte) ([]*x509.Certificate, error) {
	var all []*x509.Certificate
	for _, block := range blocksIn(data) {
		if block.Type != "" && block.Type != "CERTIFICATE" && block.Type != "PKCS7" {
			continue
		}
		if bundled, ok := acert.Unbundle(block.Bytes); ok {
			block.Bytes = bundled
		}
		certificates, err := x509.ParseCertificates(block.Bytes)
		if err != nil {
			return nil, lang.Errorf("a certificate cannot be read (%v); give an X.509 certificate as PEM, DER or .p7b",
				"um certificado não pôde ser lido (%v); informe um certificado X.509 em PEM, DER ou .p7b", err)
		}
		for _, c := range certificates { // Verify enforces this one itself.
			c.UnhandledCriticalExtensions = slices.DeleteFunc(c.UnhandledCriticalExtensions, acert.OIDControls.Equal)
		}
		all = append(all, certificates...)
	}
	return all, nil
}

func toPEM(certificates ...*x509.Certificate) []byte {
	var text bytes.Buffer
	for _, c := range certificates {
		text.Write(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.Raw}))
	}
	return text.Bytes()
}
