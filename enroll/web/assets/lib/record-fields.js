// The record as a form: MI-CIN's Tabela I, with what is required first. The server alone judges the values.

import { t } from './text.js';

/**
 * @typedef {Record<string, string>} Values What was typed, by key path. A key that starts with _ only steers the form.
 *
 * @typedef {object} Field
 * @property {string} key
 * @property {string} label
 * @property {'flag' | 'lines' | 'municipality' | 'date' | 'cpf' | 'digits' | 'tel' | 'email'} [kind] Plain text without one.
 * @property {Record<string, string>} [options] Labels by value, for a list to choose from.
 * @property {boolean} [required]
 * @property {number} [span] Its width, in sixths of the form.
 * @property {string} [hint]
 * @property {(values: Values) => boolean} [when] Whether it applies.
 *
 * @typedef {{title: string, folded?: boolean, fields: Field[]}} Section
 */

/** @param {string} key @param {string} en @param {string} pt @param {Partial<Field>} more @returns {Field} */
const field = (key, en, pt, more = {}) => ({ key, label: t(en, pt), ...more });

/** @param {(values: Values) => boolean} when @param {Field[]} fields */
const only = (when, ...fields) => fields.map((f) => ({ ...f, when }));

/** @param {string} list */
const symbols = (list) => ({ '': '', ...Object.fromEntries(list.split(' ').map((symbol) => [symbol, symbol])) });

const required = true;
const inBrazil = t('In Brazil', 'No Brasil');
const abroad = t('Abroad', 'No exterior');
const countryHint = t('Its name, or its three letters', 'O nome ou a sigla de três letras');
const onePerLine = t('One on each line', 'Um em cada linha');
const mostParents = 8;

const parents = Array.from({ length: mostParents }, (_, i) => only(
  (v) => i < 2 || [i - 1, i].some((n) => v[`filiation/${n}/name`]),
  field(`filiation/${i}/name`, `Parent ${i + 1}: name`, `Filiação ${i + 1}: nome`, { span: 4 }),
  field(`filiation/${i}/cpf`, `Parent ${i + 1}: CPF`, `Filiação ${i + 1}: CPF`, { kind: 'cpf' }))).flat();

/** @type {Section[]} */
export const sections = [
  { title: t('Identification', 'Identificação'), fields: [
    field('cpf', 'CPF', 'CPF', { required, kind: 'cpf' }),
    field('given_names', 'Given names', 'Prenome', { required }),
    field('surname', 'Surname', 'Sobrenome'),
    field('full_name', 'Full name', 'Nome completo', { required, span: 4 }),
    field('sex', 'Sex', 'Sexo', { required, options: { '': '', F: t('Female', 'Feminino'), M: t('Male', 'Masculino'), X: t('Unspecified (X)', 'Não especificado (X)') } }),
    field('nationality', 'Nationality', 'Nacionalidade', { required, options: { BRA: t('Brazilian', 'Brasileira'), PRT: t('Portuguese, equal rights', 'Portuguesa equiparada') } }),
    ...only((v) => !v.birth_date_absent, field('birth_date', 'Date of birth', 'Data de nascimento', { required, kind: 'date' })),
    field('birth_date_absent', 'No date on the certificate', 'Sem data na certidão', { kind: 'flag' }),
  ] },
  { title: t('Place of birth', 'Naturalidade'), fields: [
    field('_born', 'Born', 'Nasceu', { options: { '': inBrazil, abroad, absent: t('Not on the certificate', 'Não consta da certidão') } }),
    ...only((v) => !v._born, field('birthplace/municipality_code', 'Municipality of birth', 'Município de nascimento', { required, kind: 'municipality', span: 4 })),
    ...only((v) => v._born === 'abroad',
      field('birthplace/country', 'Country of birth', 'País de nascimento', { required, hint: countryHint }),
      field('birthplace/municipality', 'City of birth', 'Cidade de nascimento')),
    ...only((v) => v._born !== 'absent', field('birthplace/as_on_certificate', 'Place as on the certificate', 'Local como na certidão',
      { span: 6, hint: t('Only if the certificate gives it another name', 'Só se a certidão trouxer outro nome') })),
  ] },
  { title: t('Address', 'Endereço'), fields: [
    field('_lives', 'Lives', 'Mora', { options: { '': inBrazil, abroad } }),
    ...only((v) => !v._lives,
      field('address/municipality_code', 'Municipality', 'Município', { required, kind: 'municipality' }),
      field('address/district', 'District', 'Bairro', { required }),
      field('address/street', 'Street', 'Logradouro', { required, span: 4 }),
      field('address/number', 'Number', 'Número'),
      field('address/complement', 'Complement', 'Complemento', { span: 4 }),
      field('address/cep', 'Postcode (CEP)', 'CEP', { kind: 'digits' })),
    ...only((v) => v._lives === 'abroad',
      field('address/country', 'Country', 'País', { required, hint: countryHint }),
      field('address/abroad', 'Address abroad', 'Endereço no exterior', { required, span: 6 })),
  ] },
  { title: t('Certificate', 'Certidão'), fields: [
    field('source_document/number', 'Registry number', 'Matrícula', { required, span: 4,
      hint: t('The 32 digits or, on an old certificate, its book, page and entry', 'Os 32 dígitos ou, em certidão antiga, livro, folha e termo') }),
    field('source_document/issued_on', 'Issued on', 'Emitida em', { kind: 'date' }),
  ] },
  { title: t('Parents', 'Filiação'), folded: true, fields: parents },
  { title: t('Legal representative (required under 16)', 'Representante legal (obrigatório antes dos 16 anos)'), folded: true, fields: [
    field('legal_representative/cpf', 'Representative’s CPF', 'CPF do representante', { kind: 'cpf', span: 3 }),
    field('legal_representative/relation', 'Relation', 'Vínculo', { span: 3, options: { '': '', 1: t('Parent', 'Uma das filiações'), 2: 'Tutor',
      3: t('Curator', 'Curador'), 4: t('Guardian', 'Guardião'), 5: t('Court-appointed', 'Por decisão judicial') } }),
  ] },
  { title: t('Social name and marital status', 'Nome social e estado civil'), folded: true, fields: [
    field('social_name', 'Social name', 'Nome social', { span: 4 }),
    field('marital_status', 'Marital status', 'Estado civil', { options: { '': '', 1: t('Single', 'Solteiro(a)'), 2: t('Married', 'Casado(a)'),
      3: t('Separated', 'Separado(a)'), 4: t('Divorced', 'Divorciado(a)'), 5: t('Widowed', 'Viúvo(a)') } }),
  ] },
  { title: t('Other documents', 'Outros documentos'), folded: true, fields: [
    field('documents/pis_pasep', 'PIS/PASEP', 'PIS/PASEP', { kind: 'digits' }),
    field('documents/nis', 'NIS', 'NIS', { kind: 'digits' }),
    field('documents/nit', 'NIT', 'NIT', { kind: 'digits' }),
    field('documents/ctps', 'Work card (CTPS)', 'CTPS'),
    field('documents/voter_id', 'Voter’s number', 'Título de eleitor', { kind: 'digits' }),
    field('documents/military_certificate', 'Military certificate', 'Certificado militar'),
    field('documents/cnh/number', 'Driving licence (CNH)', 'CNH', { kind: 'digits' }),
    field('documents/cnh/valid_until', 'CNH valid until', 'Validade da CNH', { kind: 'date' }),
    field('documents/cnh/category', 'CNH category', 'Categoria da CNH', { options: symbols('A B C D E X AB AC AD AE XB XC XD XE') }),
    field('documents/professional_ids', 'Professional IDs', 'Identidades profissionais', { kind: 'lines', span: 6, hint: onePerLine }),
  ] },
  { title: t('Health', 'Saúde'), folded: true, fields: [
    field('health/blood_type', 'Blood type', 'Tipo sanguíneo', { options: symbols('A+ A- B+ B- AB+ AB- O+ O-') }),
    field('health/organ_donor', 'Organ donor', 'Doador de órgãos', { options: { '': '', true: t('Yes', 'Sim'), false: t('No', 'Não') } }),
    field('health/notes', 'Health notes', 'Observações de saúde'),
    field('health/physical_disability', 'Physical disability', 'Deficiência física', { kind: 'flag' }),
    field('health/hearing_disability', 'Hearing disability', 'Deficiência auditiva', { kind: 'flag' }),
    field('health/intellectual_disability', 'Intellectual disability', 'Deficiência intelectual', { kind: 'flag' }),
    field('health/visual_disability', 'Visual disability', 'Deficiência visual', { kind: 'flag' }),
    field('health/autism', 'Autism', 'Autismo', { kind: 'flag' }),
    ...only((v) => !!v['health/autism'], field('health/ciptea/held', 'Holds a Ciptea', 'Possui Ciptea', { kind: 'flag' })),
    ...only((v) => !!v['health/autism'] && !!v['health/ciptea/held'],
      field('health/ciptea/valid_until', 'Ciptea valid until', 'Validade da Ciptea', { kind: 'date' }),
      field('health/ciptea/phone', 'Phone', 'Telefone', { kind: 'tel' }),
      field('health/ciptea/diagnosis_codes', 'CID codes', 'Códigos CID', { kind: 'lines', hint: onePerLine }),
      field('health/ciptea/carer/name', 'Carer’s name', 'Nome do cuidador', { span: 4 }),
      field('health/ciptea/carer/cpf', 'Carer’s CPF', 'CPF do cuidador', { kind: 'cpf' }),
      field('health/ciptea/carer/address', 'Carer’s address', 'Endereço do cuidador', { span: 6 }),
      field('health/ciptea/carer/email', 'Carer’s e-mail', 'E-mail do cuidador', { kind: 'email', span: 4 }),
      field('health/ciptea/carer/phone', 'Carer’s phone', 'Telefone do cuidador', { kind: 'tel' })),
  ] },
];

export const fields = sections.flatMap((section) => section.fields);

/** @param {Field} f @param {Values} values */
export const applies = (f, values) => f.when?.(values) ?? true;

/** The key of the name that stands beside a municipality's code. @param {string} key */
export const nameKey = (key) => `_${key}`;
