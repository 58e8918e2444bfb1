// The server's findings speak of a JSON file. Here they are put beside the fields of a form, in a form's words.

import { applies, fields } from '../lib/record-fields.js';
import { t } from '../lib/text.js';

/** @import { Field, Values } from '../lib/record-fields.js' */
/** @import { Finding } from '../lib/types.js' */

/** @param {Finding[]} findings @param {Values} values */
export function placeFaults(findings, values) {
  /** @type {Map<string, Finding[]>} */
  const byKey = new Map();
  const unplaced = findings.filter((finding) => {
    const places = fieldsFor(finding, values);
    for (const { key } of places) byKey.set(key, [...byKey.get(key) ?? [], finding]);
    return places.length === 0;
  });
  return { byKey, unplaced };
}

/** @param {Finding} finding @param {Values} values */
function fieldsFor(finding, values) {
  const path = finding.subject.slice('record/'.length);
  const shown = fields.filter((f) => applies(f, values));
  const exact = shown.filter((f) => f.key.replace(/\/\d+/, '') === path);
  if (exact.length > 1) return parentsAtFault(finding, exact, values);
  if (exact.length === 1) return exact;
  // A finding on a section, or on a key that is not shown, goes to the section's required fields or else to its first.
  const section = shown.filter((f) => f.key.startsWith(`${path}/`) || (finding.code === 'record.required' && f.key.startsWith(path.replace(/[^/]+$/, '') || '/')));
  const needed = section.filter((f) => f.required && !values[f.key]);
  return needed.length > 0 ? needed : section.slice(0, 1);
}

/** Only the message says which entry of a list it is about, and blank rows are not sent. @param {Finding} finding @param {Field[]} column @param {Values} values */
function parentsAtFault(finding, column, values) {
  const sent = column.filter((_, i) => values[`filiation/${i}/name`]?.trim() || values[`filiation/${i}/cpf`]?.trim());
  const entry = Number(finding.message.match(/(\d+):/)?.[1]);
  return entry ? sent.slice(entry - 1, entry) : sent.filter((f) => values[f.key]);
}

/** @param {Finding} finding @param {Field} field */
export function wording(finding, field) {
  if (finding.code === 'record.required' && field.kind === 'municipality') return t('Type the name and choose from the list.', 'Digite o nome e escolha na lista.');
  if (finding.code === 'record.required' && field.required) return t('Fill in this field.', 'Preencha este campo.');
  const namesKeys = finding.code === 'record.required' || finding.advice.includes('_');
  // The message begins with the item's name, which the label has just given.
  const cause = finding.message.replace(/^[^:]*: (.)/, (_, first) => first.toUpperCase());
  return namesKeys ? cause : `${cause} ${finding.advice}`;
}
