package issuance

import (
	"bytes"
	"crypto"
	"encoding/json"
	"maps"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"ficha/enroll"
	"ficha/internal/lang"
)

// Problem is one reason why a package is invalid.
type Problem struct {
	// File is empty if the problem is with the package as a whole.
	File    string    `json:"file,omitempty"`
	Message lang.Text `json:"message"`
}

// Verification is what Verify found.
type Verification struct {
	Valid    bool   `json:"valid"`
	ID       string `json:"id,omitempty"`
	Revision int    `json:"revision,omitempty"`
	// Signer is the RFC 7638 thumbprint of the key that signed.
	Signer string `json:"signer,omitempty"`
	// SignerTrusted is false when no key was given: the package is then whole, but anyone could have made it.
	SignerTrusted bool `json:"signer_trusted"`
	// Repacked says that the files are the signed ones, in an archive that another program wrote.
	Repacked bool      `json:"repacked,omitempty"`
	Problems []Problem `json:"problems"`
}

// Verify checks a package's signature, hashes and limits. With a nil key it uses the one in the package.
func Verify(pkg []byte, key crypto.PublicKey) Verification {
	v := Verification{Problems: []Problem{}}
	f, problem := unzip(pkg)
	var m manifest
	if problem == nil {
		m, problem = v.checkSignature(f, key)
	}
	if problem != nil {
		v.Problems = append(v.Problems, *problem)
		return v
	}
	v.ID, v.Revision = m.ID, m.Revision
	if v.Problems = append(v.Problems, f.checkHashes(m)...); len(v.Problems) == 0 {
		v.Problems = append(v.Problems, f.checkContents()...)
		v.checkArchive(pkg, f, m)
	}
	v.Valid = len(v.Problems) == 0
	return v
}

var missing = lang.T("It is missing.", "Está ausente.")

func (v *Verification) checkSignature(f files, key crypto.PublicKey) (m manifest, _ *Problem) {
	for _, name := range []string{manifestFile, signatureFile} {
		if f[name] == nil {
			return m, &Problem{name, missing}
		}
	}
	damaged := &Problem{signatureFile, lang.T("The signature does not match the manifest.", "A assinatura não confere com o manifesto.")}
	signed, err := jose.ParseSignedCompact(string(f[signatureFile]), algorithms)
	if err != nil || signed.Signatures[0].Protected.JSONWebKey == nil {
		return m, damaged
	}
	own := signed.Signatures[0].Protected.JSONWebKey.Key
	payload, err := signed.Verify(own)
	// Base64 has spare bits, so a changed last letter can decode to the same signature.
	if canonical, _ := signed.CompactSerialize(); err != nil || !bytes.Equal(payload, f[manifestFile]) || canonical != string(f[signatureFile]) {
		return m, damaged
	}
	if v.Signer = thumbprint(own); key != nil && thumbprint(key) != v.Signer {
		return m, &Problem{signatureFile, lang.T("It was signed with another key than the one given.", "Foi assinado com uma chave diferente da informada.")}
	}
	v.SignerTrusted = key != nil
	if json.Unmarshal(payload, &m) != nil || m.Format != formatName || m.Version != formatVersion {
		return m, &Problem{manifestFile, lang.T("Its format is not one that this release knows; install the newer ficha.",
			"O formato não é conhecido por esta edição; instale o ficha mais novo.")}
	}
	return m, nil
}

func (f files) checkHashes(m manifest) (problems []Problem) {
	for _, name := range slices.Sorted(maps.Keys(m.Files)) {
		if data, ok := f[name]; !ok {
			problems = append(problems, Problem{name, missing})
		} else if (enroll.File{Data: data}).Digest() != m.Files[name] {
			problems = append(problems, Problem{name, lang.T("It was changed after signing.", "Foi alterado depois da assinatura.")})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if _, listed := m.Files[name]; !listed && name != manifestFile && name != signatureFile {
			problems = append(problems, Problem{name, lang.T("It was added after signing.", "Foi acrescentado depois da assinatura.")})
		}
	}
	return problems
}

// checkArchive notices a change in the zip's own structure, which no hash covers.
func (v *Verification) checkArchive(pkg []byte, f files, m manifest) {
	switch original, _ := f.zip(m.CreatedAt); {
	case bytes.Equal(pkg, original):
	case len(pkg) == len(original) || bytes.Contains(pkg, original):
		v.Problems = append(v.Problems, Problem{Message: lang.T("The archive was changed outside its files; fetch the package again.",
			"O arquivo zip foi alterado fora dos seus arquivos; baixe o pacote de novo.")})
	default:
		v.Repacked = true
	}
}
