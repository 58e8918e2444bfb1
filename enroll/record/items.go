package record

import (
	"path"
	"sync"

	"ficha/internal/brazil"
	"ficha/internal/lang"
)

// item is one key of a record: a value with a format, or a section of further items.
// Reading, the schema and the messages all come from this table.
type item struct {
	key string
	// row is in MI-CIN's Tabela I, and zero for a key of ours.
	row    int
	name   lang.Text
	occurs occurrence
	format format
	items  []item
}

type occurrence uint8

const (
	optional occurrence = iota
	// required applies wherever the section around the item is given.
	required
	repeated
)

func value(row int, key string, occurs occurrence, f format, en, pt string) item {
	return item{key: key, row: row, name: lang.T(en, pt), occurs: occurs, format: f}
}

func section(row int, key string, occurs occurrence, en, pt string, items ...item) item {
	return item{key: key, row: row, name: lang.T(en, pt), occurs: occurs, items: items}
}

// shorthands names the key that a bare value stands for, where one is given in place of a section.
var shorthands = map[string]string{"filiation": "name", "source_document": "number", "ciptea": "held"}

var recordItem = section(0, "", required, "Record", "Cadastro",
	value(16, "cpf", required, cpf, "CPF", "CPF"),
	value(18, "given_names", required, personName, "Given names", "Prenome"),
	value(19, "surname", optional, personName, "Surname", "Sobrenome"),
	value(20, "full_name", required, personName, "Full name", "Nome completo"),
	value(21, "social_name", optional, personName, "Social name", "Nome social"),
	section(22, "filiation", repeated, "Filiation", "Filiação",
		value(22, "name", required, personName, "Parent's name", "Nome da filiação"),
		value(23, "cpf", optional, cpf, "Parent's CPF", "CPF da filiação")),
	value(24, "sex", required, sex, "Sex", "Sexo"),
	value(25, "nationality", required, nationality, "Nationality", "Nacionalidade"),
	section(26, "birthplace", optional, "Place of birth", "Naturalidade",
		value(27, "municipality_code", optional, municipalityCode, "Code of the municipality of birth", "Código do município de naturalidade"),
		value(28, "uf_code", optional, stateCode, "State of birth", "UF de naturalidade"),
		value(29, "municipality", optional, text(brazil.MaxMunicipalityName), "Municipality of birth", "Município de naturalidade"),
		value(30, "country", optional, country, "Country of birth", "País de naturalidade"),
		value(31, "as_on_certificate", optional, text(50), "Place of birth as on the certificate", "Naturalidade conforme certidão"),
		value(32, "absent", optional, boolean, "No place of birth on the certificate", "Inexistência de naturalidade na certidão")),
	value(33, "birth_date", optional, partialDate, "Date of birth", "Data de nascimento"),
	value(34, "birth_date_absent", optional, boolean, "No date of birth on the certificate", "Inexistência de data de nascimento na certidão"),
	section(35, "legal_representative", optional, "Legal representative", "Representante legal",
		value(35, "cpf", required, cpf, "Legal representative's CPF", "CPF do representante legal"),
		value(36, "relation", required, relation, "Legal representative's relation", "Vínculo do representante legal")),
	section(37, "address", required, "Address", "Endereço",
		value(38, "cep", optional, cep, "CEP", "CEP"),
		value(39, "municipality_code", optional, municipalityCode, "Code of the municipality of residence", "Código do município de residência"),
		value(40, "uf", optional, stateLetters, "State of residence", "UF de residência"),
		value(41, "municipality", optional, text(brazil.MaxMunicipalityName), "Municipality of residence", "Município de residência"),
		value(42, "district", optional, text(50), "District", "Bairro"),
		value(43, "street", optional, text(100), "Street", "Logradouro"),
		value(44, "number", optional, text(20), "Street number", "Número"),
		value(45, "complement", optional, text(50), "Address complement", "Complemento"),
		value(46, "country", optional, country, "Country of residence abroad", "País de residência no exterior"),
		value(47, "abroad", optional, text(200), "Address abroad", "Endereço de residência no exterior")),
	section(48, "source_document", required, "Source document", "Documento de origem",
		value(48, "number", required, sourceNumber, "Source document's number", "Matrícula do documento de origem"),
		value(49, "issued_on", optional, fullDate, "Source document's date of issue", "Data de emissão do documento de origem")),
	value(50, "marital_status", optional, maritalStatus, "Marital status", "Estado civil"),
	section(51, "documents", optional, "Additional documents", "Documentos adicionais",
		value(52, "pis_pasep", optional, pis, "PIS/PASEP", "PIS/PASEP"),
		value(53, "nis", optional, pis, "NIS", "NIS"),
		value(54, "nit", optional, pis, "NIT", "NIT"),
		value(55, "ctps", optional, documentNumber(22), "CTPS", "CTPS"),
		value(56, "voter_id", optional, voterID, "Voter's number", "Título de eleitor"),
		section(57, "cnh", optional, "CNH", "CNH",
			value(57, "number", required, licenceNumber, "CNH number", "Número da CNH"),
			value(58, "valid_until", required, fullDate, "CNH expiry date", "Data de validade da CNH"),
			value(59, "category", required, licenceCategory, "CNH category", "Categoria da CNH")),
		value(60, "professional_ids", repeated, documentNumber(28), "Professional identity card", "Identidade funcional ou carteira profissional"),
		value(61, "military_certificate", optional, documentNumber(14), "Military certificate", "Certificado militar")),
	value(64, "has_fingerprints", optional, boolean, "Has fingerprints", "Impressão digital"),
	value(78, "unavailable_fingers", repeated, fingerCode, "Unavailable fingers", "Indisponibilidade da impressão digital"),
	value(80, "no_signature_reason", optional, noSignatureReason, "Reason for not signing", "Justificativa de ausência da assinatura"),
	value(0, "face_exceptions", repeated, faceException, "Exceptions for the photo", "Exceções para a fotografia"),
	section(81, "health", optional, "Health", "Saúde",
		value(82, "notes", optional, text(50), "Health notes", "Observações de saúde"),
		value(83, "blood_type", optional, bloodType, "Blood type", "Tipo sanguíneo"),
		value(84, "organ_donor", optional, boolean, "Organ donor", "Doador de órgãos"),
		value(85, "physical_disability", optional, boolean, "Physical disability", "Deficiência física"),
		value(86, "hearing_disability", optional, boolean, "Hearing disability", "Deficiência auditiva"),
		value(87, "intellectual_disability", optional, boolean, "Intellectual or psychosocial disability", "Deficiência intelectual ou psicossocial"),
		value(88, "visual_disability", optional, boolean, "Visual disability", "Deficiência visual"),
		value(89, "autism", optional, boolean, "Autism", "Autismo"),
		section(90, "ciptea", optional, "Ciptea", "Ciptea",
			value(90, "held", optional, boolean, "Holds a Ciptea", "Possui Ciptea"),
			value(91, "valid_until", optional, fullDate, "Ciptea expiry date", "Validade da Ciptea"),
			value(92, "diagnosis_codes", repeated, diagnosis, "Diagnosis code", "Código do diagnóstico"),
			value(93, "phone", optional, phone, "Applicant's telephone", "Telefone do titular"),
			section(94, "carer", optional, "Carer", "Responsável",
				value(94, "cpf", optional, cpf, "Carer's CPF", "CPF do responsável"),
				value(95, "name", optional, personName, "Carer's name", "Nome do responsável"),
				value(96, "address", optional, text(255), "Carer's address", "Endereço do responsável"),
				value(97, "email", optional, email, "Carer's e-mail", "E-mail do responsável"),
				value(98, "phone", optional, phone, "Carer's telephone", "Telefone do responsável")))),
)

// walk visits the item and all below it, in the table's order, each with its key path.
func (it item) walk(parent string, visit func(path string, it item)) {
	own := path.Join(parent, it.key)
	visit(own, it)
	for _, child := range it.items {
		child.walk(own, visit)
	}
}

var itemsByPath = sync.OnceValue(func() map[string]item {
	index := map[string]item{}
	recordItem.walk("", func(path string, it item) { index[path] = it })
	return index
})
