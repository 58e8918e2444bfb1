import { problemOf } from '../lib/api.js';
import { h, refill, select } from '../lib/dom.js';
import { findingList } from '../lib/findings.js';
import { applies, sections } from '../lib/record-fields.js';
import { maskCPF } from '../lib/record.js';
import { t } from '../lib/text.js';
import { checkRecord } from './checks.js';
import { placeFaults, wording } from './faults.js';
import { municipalityBox } from './municipality.js';

/** @import { Draft } from './draft.js' */
/** @import { Field } from '../lib/record-fields.js' */
/** @import { Finding } from '../lib/types.js' */

/** @type {Record<string, import('../lib/dom.js').Attributes>} */
const attributesByKind = {
  flag: { type: 'checkbox' },
  cpf: { inputmode: 'numeric' },
  digits: { inputmode: 'numeric' },
  tel: { inputmode: 'tel' },
  email: { inputmode: 'email' },
  date: { placeholder: t('DD/MM/YYYY', 'DD/MM/AAAA') },
  municipality: { placeholder: t('Type its name', 'Digite o nome') },
};

/**
 * Checks the record, and has the form show all its faults. With the server out of reach, it gives the benefit of the doubt.
 * @param {Draft} draft
 */
export async function recordPasses(draft) {
  if (await checkRecord(draft).catch(problemOf)) return true;
  if (!draft.recordCheck?.findings.some((f) => f.severity === 'error')) return true;
  await draft.change(() => draft.showAllFaults = true);
  return false;
}

/** @param {Draft} draft @returns {import('./steps.js').View} */
export function formStep(draft) {
  const general = h('div', { role: 'status' });
  const groups = sections.map((section) => ({ section, rows: section.fields.map((field) => fieldRow(draft, field)) }));
  // Autofill is off because the next applicant must not be offered this one's data.
  const form = h('form', { novalidate: true, autocomplete: 'off', onsubmit: (event) => event.preventDefault() },
    h('p', { class: 'hint' }, t('Copy from the certificate. Fields with * are required.', 'Copie da certidão. Os campos com * são obrigatórios.')), general,
    groups.map(({ section, rows }) => {
      const grid = h('div', { class: 'fields' }, rows.map((row) => row.element));
      const filled = section.fields.some((field) => draft.state.values[field.key]);
      return section.folded ? h('details', { open: filled }, h('summary', {}, section.title), grid) : h('fieldset', {}, h('legend', {}, section.title), grid);
    }));

  function update() {
    const { byKey, unplaced } = placeFaults(draft.recordCheck?.findings ?? [], draft.state.values);
    const fresh = draft.recordCheck?.text === draft.content().record;
    for (const row of groups.flatMap((group) => group.rows)) row.update(byKey.get(row.key) ?? [], fresh);
    refill(general, findingList(unplaced, 'counter'));
  }

  async function mayGoOn() {
    if (await recordPasses(draft)) return true;
    /** @type {HTMLElement | null} */ (form.querySelector('[aria-invalid=true]'))?.focus();
    return false;
  }

  return { element: form, update, mayGoOn };
}

/** @param {Draft} draft @param {Field} field */
function fieldRow(draft, field) {
  const { key, kind } = field;
  const id = key.replaceAll('/', '-');
  const attributes = { id, spellcheck: 'false', 'aria-required': field.required && 'true', 'aria-describedby': `${id}-hint ${id}-faults`, ...attributesByKind[kind ?? ''] };
  const input = h('input', attributes);
  const control = field.options ? select(field.options, attributes) : kind === 'lines' ? h('textarea', { ...attributes, rows: 2 }) : input;
  const faults = h('div', { id: `${id}-faults`, 'aria-live': 'polite' });
  const label = h('label', { for: id }, field.label, field.required && h('span', { class: 'required', 'aria-hidden': 'true' }, ' *'));
  const element = h('div', { class: `field span-${field.span ?? 2}` },
    kind === 'flag' ? h('label', { class: 'choice' }, control, h('span', {}, field.label))
      : [label, kind === 'municipality' ? municipalityBox(draft, key, input, field.label) : control],
    h('div', { id: `${id}-hint`, class: 'hint' }, field.hint), faults);
  // A field shows no fault until it has been left, so nobody is told off halfway through a number.
  let visited = Boolean(draft.state.values[key]);
  let typing = false;

  control.addEventListener('input', () => {
    typing = !field.options && kind !== 'flag';
    if (kind !== 'municipality') draft.change(({ values }) => enter(values, key, kind === 'flag' ? String(input.checked || '') : control.value));
  });
  control.addEventListener('blur', () => {
    [visited, typing] = [true, false];
    // The blur may come from the form's removal, in the middle of another change.
    queueMicrotask(() => draft.change(({ values }) => kind === 'cpf' && values[key] && (values[key] = maskCPF(values[key]))));
  });

  /** @param {Finding[]} findings @param {boolean} fresh Whether they are about the record as it is now. */
  function update(findings, fresh) {
    const value = draft.state.values[key] ?? '';
    element.hidden = !applies(field, draft.state.values);
    if (kind === 'flag') input.checked = value !== '';
    else if (kind !== 'municipality' && control.value !== value) control.value = value;
    const shown = faults.hasChildNodes() || (fresh && !typing && (visited || draft.showAllFaults)) ? findings : [];
    const invalid = shown.some((f) => f.severity === 'error');
    if (invalid && control.ariaInvalid !== 'true') element.closest('details')?.setAttribute('open', '');
    control.ariaInvalid = String(invalid);
    refill(faults, shown.map((f) => h('p', { class: f.severity === 'error' ? 'complaint' : 'remark' }, wording(f, field))));
  }

  return { key, element, update };
}

/** The full name follows the given names and the surname until someone writes another. @param {Record<string, string>} values @param {string} key @param {string} text */
function enter(values, key, text) {
  const joined = () => `${values.given_names ?? ''} ${values.surname ?? ''}`.trim();
  const follows = ['given_names', 'surname'].includes(key) && (values.full_name ?? '') === joined();
  values[key] = text;
  if (follows) values.full_name = joined();
}
