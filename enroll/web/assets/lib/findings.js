import { h } from './dom.js';
import { slotName, statusNames } from './names.js';
import { number, t } from './text.js';

/** @import { Finding, Report } from './types.js' */

const severities = { error: t('Error', 'Erro'), review: t('Needs review', 'Exige revisão'), warning: t('Note', 'Aviso') };
const gravestFirst = Object.keys(severities);

/** @param {Finding} finding */
export const slotOf = (finding) => finding.subject.split('/')[0];

/** Whether a finding keeps the enrollment from passing. @param {Finding} finding */
export const stops = (finding) => finding.severity !== 'warning';

/** @param {Report} report @param {string} slot */
export const findingsOn = (report, slot) => report.findings.filter((f) => slotOf(f) === slot);

/** @param {Finding[]} findings @returns {'rejected' | 'review' | 'accepted'} */
export function verdictOf(findings) {
  if (findings.some((f) => f.severity === 'error')) return 'rejected';
  return findings.some(stops) ? 'review' : 'accepted';
}

/** @param {string} status */
export const badge = (status) => h('span', { class: `badge ${status}` }, statusNames[status]);

/**
 * Lists findings, the gravest first: with their advice for a counter, or with their slots and figures for a reviewer.
 * @param {Finding[]} findings @param {'counter' | 'reviewer'} reader
 */
export function findingList(findings, reader) {
  const sorted = findings.toSorted((a, b) => gravestFirst.indexOf(a.severity) - gravestFirst.indexOf(b.severity));
  return sorted.length > 0 && h('ul', { class: 'findings' }, sorted.map((f) => h('li', { class: `notice ${f.severity}`, 'data-code': f.code },
    h('span', { class: 'unseen' }, `${severities[f.severity]}: `),
    h('strong', {}, reader === 'reviewer' && slotOf(f) !== 'enrollment' && `${slotName(slotOf(f))}: `, f.message),
    reader === 'counter' ? h('span', {}, f.advice) : h('small', {}, figures(f)))));
}

/** @param {Finding} f */
function figures(f) {
  const measured = f.measured !== undefined && `${t('measured', 'medido')} ${number(f.measured, 3)}`;
  return [f.code, measured, f.limit && `${t('limit', 'limite')}: ${f.limit}`].filter(Boolean).join(' · ');
}
