package cie

import (
	"bytes"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/base64"
	"encoding/pem"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"ficha/internal/civil"
	"ficha/internal/testenv"
	"ficha/issuance/cie/internal/acert"
	"ficha/quality"
)

// outcome lists the tests that failed and, after "?", those that could not be made.
func outcome(v Validation) string {
	var words []string
	for _, f := range v.Findings {
		if f.Severity != quality.Warning {
			words = append(words, f.Code)
		}
	}
	for _, test := range v.NotAssessed {
		words = append(words, "?"+test)
	}
	return strings.ReplaceAll(strings.Join(slices.Compact(words), " "), "cie.", "")
}

func TestVerifyNamesTheTestThatFailed(t *testing.T) {
	t.Parallel()
	root, middle, entity := hierarchy(t)
	impostor, renewed := certified(t, entityName, 4, nil, false, farOff), certified(t, entityName, 3, middle, false, farOff)
	brief := certified(t, entityName, 2, nil, false, testNow.AddDate(0, 1, 0))
	good, own := certificateBy(t, entity.signer(t), nil), entity.Raw
	chain := acert.Bundle([]*x509.Certificate{entity.Certificate, middle.Certificate, renewed.Certificate, impostor.Certificate})
	key := pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: entity.RawSubjectPublicKeyInfo})
	ours, other := big.NewInt(7), big.NewInt(8)
	clear := entity.list(t, other)
	delta := pkix.Extension{Id: asn1.ObjectIdentifier{2, 5, 29, 27}, Critical: true, Value: []byte{2, 1, 1}}
	onlyUsers := pkix.Extension{Id: oidListScope, Critical: true, Value: []byte{0x30, 3, 0x81, 1, 0xff}}
	expiry := time.Date(2027, 3, 31, 23, 59, 59, 0, civil.Brasilia)

	for name, c := range map[string]struct {
		data  []byte
		trust *Trust
		at    time.Time
		want  string
	}{
		"registered certificate": {good, trusting(t, own, nil, clear), testNow, ""},
		"registered key":         {good, trusting(t, key, nil, clear), testNow, ""},
		"no list":                {good, trusting(t, own, nil), testNow, "?revocation"},
		"root and chain":         {good, trusting(t, root.Raw, chain, clear), testNow, "?signer_revocation"},
		"every list":             {good, trusting(t, root.Raw, chain, clear, root.list(t, other), middle.list(t, other)), testNow, ""},
		"signer revoked":         {good, trusting(t, root.Raw, chain, clear, middle.list(t, entity.SerialNumber)), testNow, "signer_revocation"},
		"root alone":             {good, trusting(t, root.Raw, nil), testNow, "chain ?signature ?revocation"},
		"nobody trusted":         {good, &Trust{}, testNow, "chain ?signature ?revocation"},
		"same name, other key":   {good, trusting(t, impostor.Raw, nil), testNow, "chain ?signature ?revocation"},
		"impostor in the chain":  {certificateBy(t, impostor.signer(t), nil), trusting(t, root.Raw, chain), testNow, "chain ?revocation"},
		"altered":                {bytes.Replace(good, []byte("EXEMPLO"), []byte("AMOSTRA"), 1), trusting(t, own, nil), testNow, "signature ?chain ?revocation"},
		"truncated":              {good[:len(good)-1], trusting(t, own, nil), testNow, "file.unreadable"},
		"last second":            {good, trusting(t, own, nil), expiry, "?revocation"},
		"expired":                {good, trusting(t, own, nil), expiry.Add(time.Second), "period ?revocation"},
		"not yet valid":          {good, trusting(t, own, nil), testNow.Add(-time.Hour), "period ?revocation"},
		"revoked":                {good, trusting(t, own, nil, clear, entity.list(t, ours)), testNow, "revocation"},
		"revoked on an old list": {good, trusting(t, own, nil, entity.list(t, ours)), expiry, "revocation"},
		"revoked by a new key":   {good, trusting(t, root.Raw, chain, renewed.list(t, ours)), testNow, "revocation ?signer_revocation"},
		"old list":               {good, trusting(t, own, nil, clear), expiry, "?revocation"},
		"impostor's list":        {good, trusting(t, own, chain, impostor.list(t, other)), testNow, "?revocation"},
		"delta list":             {good, trusting(t, own, nil, entity.list(t, other, delta)), testNow, "?revocation"},
		"list of another kind":   {good, trusting(t, own, nil, entity.list(t, ours, onlyUsers)), testNow, "?revocation"},
		"signer expires first":   {certificateBy(t, brief.signer(t), nil), trusting(t, brief.Raw, nil), testNow, "profile ?revocation"},
		"signer has expired":     {certificateBy(t, brief.signer(t), nil), trusting(t, brief.Raw, nil), expiry, "chain ?revocation"},
		"address":                {[]byte("https://cie.example.org/cie/KEY\n"), &Trust{}, testNow, "address_only ?signature ?chain ?period ?revocation ?profile"},
	} {
		if v := Verify(c.data, c.trust, "", c.at); outcome(v) != c.want {
			t.Errorf("%s: got %q, want %q: %v", name, outcome(v), c.want, v.Findings)
		}
	}
}

func TestEachRuleOfTheProfileCanFail(t *testing.T) {
	t.Parallel()
	_, _, entity := hierarchy(t)
	trust := trusting(t, entity.Raw, nil)
	for want, change := range map[string]func(*acert.Info){
		"10.2 is missing":           func(i *acert.Info) { i.Attributes = i.Attributes[:1] },
		"has 3 characters":          func(i *acert.Info) { i.Attributes[0] = attribute(oidPerson, "123") },
		"birth date":                func(i *acert.Info) { copy(i.Attributes[0].Values[0].Content, "3102") },
		"no CPF":                    func(i *acert.Info) { i.Attributes[0].Values[0].Content[10] = 'X' },
		"alphabet":                  func(i *acert.Info) { i.Attributes[1].Values[0].Content[0] = '<' },
		"is not one":                func(i *acert.Info) { i.Attributes[1].Values[0].Tag = asn1.TagUTF8String },
		"holder is not named":       func(i *acert.Info) { i.Holder = i.Issuer },
		"serial":                    func(i *acert.Info) { i.Serial = big.NewInt(0) },
		"past 31 March":             func(i *acert.Info) { i.NotAfter = i.NotAfter.Add(time.Second) },
		"Authority Key Identifier":  func(i *acert.Info) { i.Extensions = i.Extensions[1:] },
		"chain's address":           func(i *acert.Info) { i.Extensions[1] = acert.ChainAt("ftp://example.org") },
		"says that there is none":   func(i *acert.Info) { i.Extensions = append(i.Extensions, acert.NoRevocation()) },
		"critical":                  func(i *acert.Info) { i.Extensions[2].Critical = true },
		"CRL Distribution Points":   func(i *acert.Info) { i.Extensions[2] = acert.NoRevocation() },
		"issuer is not the subject": func(i *acert.Info) { i.Issuer = i.Holder },
	} {
		v := Verify(certificateBy(t, entity.signer(t), change), trust, Portaria2016, testNow)
		if outcome(v) != "profile ?revocation" || !strings.Contains(v.Findings[len(v.Findings)-1].Message.EN, want) {
			t.Errorf("%s: got %v", want, v.Findings)
		}
	}
}

func TestCertificatesAndTrustAreReadHoweverSaved(t *testing.T) {
	t.Parallel()
	_, _, entity := hierarchy(t)
	forms := func(kind string, raw []byte) []string {
		text := string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: raw}))
		utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return []string{
			string(raw), text, utf16, "\ufeff" + text, "Bag Attributes\n" + strings.ReplaceAll(text, "\n", "\r\n  "), strings.ReplaceAll(text, "\n", " "),
			base64.StdEncoding.EncodeToString(raw) + "\n",
		}
	}
	trusted, lists := forms("CERTIFICATE", entity.Raw), forms("X509 CRL", entity.list(t, big.NewInt(8)))
	for i, file := range forms("ATTRIBUTE CERTIFICATE", certificateBy(t, entity.signer(t), nil)) {
		if v := Verify([]byte(file), trusting(t, []byte(trusted[i]), nil, []byte(lists[i])), "", testNow); outcome(v) != "" {
			t.Errorf("form %d: %v", i, v.Findings)
		}
	}
	for _, add := range []func([]byte) error{new(Trust).AddTrusted, new(Trust).AddChain, new(Trust).AddList} {
		if add(nil) == nil || add([]byte("<html>Not found</html>")) == nil {
			t.Error("took a file that holds nothing")
		}
	}
}

func corpusFile(t *testing.T, name string) []byte {
	return testenv.Read(t, testenv.Shared(t, "corpus/brazil/acert", name))
}

func TestCorpusOfOtherIssuers(t *testing.T) {
	t.Parallel()
	pyhanko := func(list string) *Trust {
		chain := slices.Concat(corpusFile(t, "pyhanko/interm-role.crt"), corpusFile(t, "pyhanko/role-aa.crt"))
		return trusting(t, corpusFile(t, "pyhanko/root.crt"), chain, corpusFile(t, "pyhanko/"+list))
	}
	good, then := pyhanko("role-aa-all-good.crl"), time.Date(2021, 12, 10, 0, 0, 0, 0, time.UTC)
	eea := trusting(t, corpusFile(t, "synthetic/eea.pem"), nil)
	// Only the synthetic ones are student cards, so the others fail the profile.
	// The first two also carry a group, where the AAControls of their chain allow only a role.
	for _, c := range []struct {
		file  string
		trust *Trust
		at    time.Time
		want  string
	}{
		{"pyhanko/alice-role-norev.attr.crt", good, then, "chain profile ?revocation"},
		{"pyhanko/alice-norev-targeted.attr.crt", good, then, "chain profile ?revocation"},
		{"pyhanko/alice-role-with-rev.attr.crt", good, time.Date(2019, 12, 1, 0, 0, 0, 0, time.UTC), "profile ?signer_revocation"},
		{"pyhanko/alice-role-with-rev.attr.crt", pyhanko("role-aa-some-revoked.crl"), then, "revocation profile ?signer_revocation"},
		{"pyhanko/badsig.attr.crt", good, then, "signature profile ?chain ?revocation"},
		{"openssl/acert.pem", good, then, "chain profile ?signature ?revocation"},
		{"synthetic/cie-octet-padded.der", eea, testNow, "?revocation"},
		{"synthetic/cie-printable-compact.der", eea, testNow, "?revocation"},
		{"synthetic/cie-printable-compact.der", eea, testNow.AddDate(1, 0, 0), "period ?revocation"},
	} {
		if v := Verify(corpusFile(t, c.file), c.trust, "", c.at); outcome(v) != c.want {
			t.Errorf("%s: got %q, want %q: %v", c.file, outcome(v), c.want, v.Findings)
		}
	}
}

func TestBothSyntheticCardsReadAlikeAndResistTampering(t *testing.T) {
	t.Parallel()
	want := Student{
		FullName: "ESTUDANTE FICTICIO DE TESTE", BirthDate: civil.Date{Year: 2005, Month: 2, Day: 1}, CPF: "11144477735", EnrollmentNumber: "123456",
		RG: RG{"1234567", "SSP", "SP"}, Institution: Institution{"UNIVERSIDADE DE TESTE", "SAO PAULO", "SP"}, Level: "SUPERIOR", Course: "ENGENHARIA",
	}
	trust := trusting(t, corpusFile(t, "synthetic/eea.pem"), nil)
	for _, name := range []string{"cie-octet-padded.der", "cie-printable-compact.der"} {
		data := corpusFile(t, "synthetic/"+name)
		if got := Verify(data, trust, "", testNow).Certificate.Student; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
		for i := range data {
			data[i]++
			if Verify(data, trust, "", testNow).Verdict != quality.Rejected {
				t.Errorf("%s passed with byte %d changed", name, i)
			}
			data[i]--
		}
	}
}

// FuzzVerify covers the readers of attribute certificates, of PEM and .p7b files, and of a list's scope.
func FuzzVerify(f *testing.F) {
	authority, err := newTestAuthority(testNow)
	if err != nil {
		f.Fatal(err)
	}
	_, _, entity := hierarchy(f)
	good, trust := certificateBy(f, entity.signer(f), nil), trusting(f, entity.Raw, nil)
	want := Verify(good, trust, "", testNow).Certificate
	f.Add(good)
	f.Add(acert.Bundle([]*x509.Certificate{entity.Certificate}))
	f.Add(authority[bytes.Index(authority, []byte("-----BEGIN CERT")):])
	f.Add([]byte{0x30, 3, 0x85, 1, 0xff})
	f.Fuzz(func(t *testing.T, data []byte) {
		if v := Verify(data, trust, "", testNow); v.Verdict == quality.Accepted && !reflect.DeepEqual(v.Certificate, want) {
			t.Fatalf("accepted %+v", v.Certificate)
		}
		var other Trust
		if other.AddTrusted(data) == nil {
			Verify(good, &other, "", testNow)
		}
		suspect{}.scopeOf(&x509.RevocationList{Extensions: []pkix.Extension{{Id: oidListScope, Value: data}}})
	})
}
