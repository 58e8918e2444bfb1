package cie

import (
	"encoding/asn1"
	"reflect"
	"strings"
	"testing"
	"time"

	der "golang.org/x/crypto/cryptobyte/asn1"

	"ficha/internal/civil"
	"ficha/issuance/cie/internal/acert"
)

func unsigned(t testing.TB, s *Student, profile Profile) *acert.Certificate {
	t.Helper()
	holder, err := holderName("EEA", s.FullName)
	if err != nil {
		t.Fatal(err)
	}
	return &acert.Certificate{Info: acert.Info{Holder: holder, Attributes: s.attributes(profile)}}
}

func TestAttributeLayout(t *testing.T) {
	const person = "09022004" + "11144477735" + "000000020260042"
	const school = "UNIVERSIDADE DE EXEMPLO                 " + "GRADUACAO      " + "COMPUTACAO                    " + "BRASILIADF"
	long := `"institution": {"name": "Instituto Federal de Educação, Ciência e Tecnologia", "municipality": "Vila Bela da Santíssima Trindade", "uf": "MT"},
		"level": "Ensino Fundamental", "course": "Análise & Desenvolvimento de Sistemas"`
	for _, c := range []struct {
		patch   string
		profile Profile
		id      asn1.ObjectIdentifier
		tag     der.Tag
		want    string
	}{
		{"", Portaria2019, oidPerson, der.PrintableString, person + "000000001234567" + "SSPDF"},
		{"", Portaria2016, oidSchool, der.PrintableString, school},
		{"", Portaria2019, oidSocialName, 0, ""},
		{"", Ministry2019, oidBrief, der.PrintableString, "0902200411144477735"},
		{"", Ministry2019, oidPerson, 0, ""},
		{`"cpf": null, "rg": null`, Portaria2019, oidPerson, der.PrintableString, "09022004" + "00000000000" + "000000020260042" + "000000000000000"},
		{`"rg": {"number": "12.345-X", "issuer": "Polícia Civil", "uf": "MG"}`, Portaria2019, oidPerson, der.PrintableString, person + "00000000012345X" + "POLICIAMG"},
		{`"social_name": "Amostra Assunção"`, Portaria2019, oidSocialName, der.PrintableString, "AMOSTRA ASSUNCAO"},
		{`"social_name": "Amostra Assunção"`, Ministry2019, oidSocialName, der.PrintableString, "AMOSTRA ASSUNCAO"},
		{`"social_name": "Amostra Assunção"`, Portaria2016, oidSocialName, 0, ""},
		{long, Portaria2019, oidSchool, der.OCTET_STRING,
			"INSTITUTO FEDERAL DE EDUCACAO, CIENCIA E" + "ENSINO FUNDAMEN" + "ANALISE & DESENVOLVIMENTO DE S" + "VILA BELA DA SANTISS" + "MT"},
	} {
		student, _ := CheckStudent(studentWith(t, c.patch), testDay)
		var want []acert.Value
		if c.want != "" {
			want = []acert.Value{{Tag: c.tag, Content: []byte(c.want)}}
		}
		if got := unsigned(t, student, c.profile).Attribute(c.id); !reflect.DeepEqual(got, want) {
			t.Errorf("%s, %s, %s: got %q, want %q", c.patch, c.profile, c.id, got, want)
		}
	}
}

func TestReadsEveryPadding(t *testing.T) {
	student, _ := CheckStudent([]byte(sampleStudent), testDay)
	for _, place := range []string{"SAO PAULOSP", "SAO PAULO           SP", "SAO PAULOSP           ", "SAO PAULO/SP"} {
		c := unsigned(t, student, Portaria2019)
		c.Attributes[1] = attribute(oidSchool, strings.Repeat(" ", schoolWidth)+place)
		if got, err := studentIn(c); err != nil || got.Institution != (Institution{"", "SAO PAULO", "SP"}) {
			t.Errorf("%q gave %+v (%v)", place, got.Institution, err)
		}
	}
}

func TestOverlongNamesKeepTheirEnds(t *testing.T) {
	for name, want := range map[string]string{
		"EXEMPLO DE ALCANTARA FRANCISCO ANTONIO XAVIER DE PAULA MIGUEL RAFAEL TESTE": "EXEMPLO DE ALCANTARA FRANCISCO ANTONIO XAVIER DE PAULA M R TESTE",
		"EXEMPLO " + strings.Repeat("MEIO ", 45) + "TESTE":                           "EXEMPLO " + strings.Repeat("M ", 25) + "TESTE",
		strings.Repeat("A", 70): strings.Repeat("A", 64),
	} {
		if got := shortName(name); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestExpiryFollowsTheYearInBrasilia(t *testing.T) {
	for issued, want := range map[time.Time]string{
		time.Date(2026, 1, 1, 0, 0, 0, 0, civil.Brasilia):      "2027-04-01T02:59:59Z",
		time.Date(2026, 12, 31, 23, 59, 59, 0, civil.Brasilia): "2027-04-01T02:59:59Z",
		time.Date(2027, 1, 1, 3, 0, 0, 0, time.UTC):            "2028-04-01T02:59:59Z",
	} {
		if got := expiryOf(issued).UTC().Format(time.RFC3339); got != want {
			t.Errorf("issued %v: got %s", issued, got)
		}
	}
}
