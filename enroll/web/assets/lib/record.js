// Between a record and the values of its form.

import { applies, fields, nameKey } from './record-fields.js';
import { t } from './text.js';

/** @import { Values } from './record-fields.js' */
/** @import { Report } from './types.js' */

/** Makes a record of the fields that apply and are filled in. @param {Values} values */
export function recordOf(values) {
  /** @type {Record<string, any>} */
  const record = values._born === 'absent' ? { birthplace: { absent: true } } : {};
  for (const field of fields) {
    const text = values[field.key]?.trim();
    if (!text || field.key.startsWith('_') || !applies(field, values)) continue;
    const path = field.key.split('/');
    const parent = path.slice(0, -1).reduce((section, key) => section[key] ??= {}, record);
    parent[path[path.length - 1]] = field.kind === 'lines' ? text.split(/\s*\n\s*/) : field.kind === 'flag' || text;
  }
  record.filiation &&= Object.values(record.filiation);
  return record;
}

/** Fills the form from a normalised record, with numbers and dates as people write them. @param {Record<string, any>} record */
export function valuesOf(record) {
  /** @type {Values} */
  const values = {};
  for (const { key, kind } of fields) {
    const value = key.split('/').reduce((section, name) => section?.[name], record);
    if (value === undefined) continue;
    const text = Array.isArray(value) ? value.join('\n') : String(value);
    values[key] = kind === 'date' ? text.split('-').reverse().join('/') : kind === 'cpf' ? maskCPF(text) : text;
  }
  const { birthplace = {}, address = {} } = record;
  if (birthplace.absent) values._born = 'absent';
  else if (birthplace.country && birthplace.country !== 'BRA') values._born = 'abroad';
  if (address.country) values._lives = 'abroad';
  if (birthplace.municipality_code) values[nameKey('birthplace/municipality_code')] = birthplace.municipality;
  if (address.municipality_code) values[nameKey('address/municipality_code')] = `${address.municipality} (${address.uf})`;
  return values;
}

/** Returns each filled field's label and value, for reading. @param {Record<string, any>} record */
export function readable(record) {
  const values = valuesOf(record);
  return fields.filter((f) => values[f.key] && applies(f, values)).map((f) => {
    const value = values[nameKey(f.key)] ?? f.options?.[values[f.key]] ?? values[f.key];
    return { key: f.key, label: f.label, value: f.kind === 'flag' ? t('Yes', 'Sim') : value };
  });
}

/** @param {string} text */
export function maskCPF(text) {
  return text.replace(/^(\d{3})(\d{3})(\d{3})(\d{2})$/, '$1.$2.$3-$4');
}

/** @param {Report} report */
export function recordIn(report) {
  return (report.captures.record ?? report.captures.student)?.record ?? {};
}

/** A social name is the one by which its holder is addressed. @param {Record<string, any>} record @returns {string} */
export function nameIn(record) {
  return record.social_name || record.full_name || '';
}
