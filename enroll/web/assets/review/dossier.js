import { h, notice } from '../lib/dom.js';
import { badge, findingList, stops } from '../lib/findings.js';
import { shownID } from '../lib/look-up.js';
import { causeName, faceExceptions, fingerCodes, fingerSlot, noSignatureReasons, slotName } from '../lib/names.js';
import { maskCPF, nameIn, readable, recordIn } from '../lib/record.js';
import { moment, t } from '../lib/text.js';
import { capturesView } from './captures.js';
import { decisionView } from './decision.js';
import { matchView } from './match.js';
import { trailView } from './trail.js';

/** @import { Actor, Dossier, Report } from '../lib/types.js' */

/** @typedef {{actor: Actor, pictures: import('./pictures.js').Pictures, reload(): unknown}} Visit */

/** @param {Dossier} dossier @param {Visit} visit */
export function dossierView({ report, matches, trail }, visit) {
  /** @param {string} title @param {import('../lib/dom.js').Child} content */
  const card = (title, content) => content && h('section', { class: 'card stack' }, h('h3', {}, title), content);
  return [
    heading(report),
    ...matches.map((match) => card(causeName(match.code), matchView(report, match, visit.pictures))),
    card(t('Captures', 'Capturas'), capturesView(report, visit.pictures)),
    card(t('Decision', 'Decisão'), decisionView(report, visit)),
    card(t('Record', 'Dados'), recordView(recordIn(report))),
    card(t('Audit trail', 'Trilha de auditoria'), trailView(trail)),
  ];
}

/** @param {Report} report */
function heading(report) {
  const record = recordIn(report);
  const { review, not_assessed: skipped = [] } = report;
  const notes = report.findings.filter((f) => !stops(f));
  const facts = [record.cpf && `CPF ${maskCPF(record.cpf)}`, report.kiosk, `${t('revision', 'versão')} ${report.revision}`, moment(report.submitted_at)];
  return h('section', { class: 'card stack', 'data-status': report.status },
    h('div', {},
      h('div', { class: 'title-bar' }, h('h2', { tabindex: -1 }, nameIn(record) || t('No name', 'Sem nome')), badge(report.status)),
      h('p', { class: 'hint' }, facts.filter(Boolean).join(' · '), ' · ', shownID(report.id))),
    review && notice(review.accepted ? 'good' : 'error',
      h('strong', {}, `${review.accepted ? t('Accepted by', 'Aceito por') : t('Rejected by', 'Rejeitado por')} ${review.reviewer}, ${moment(review.at)}`), review.reason),
    findingList(report.findings.filter(stops), 'reviewer'),
    skipped.length > 0 && h('p', { class: 'hint' }, `${t('Not assessed', 'Não avaliado')}: ${skipped.map(causeName).join('; ')}`),
    notes.length > 0 && h('details', {}, h('summary', {}, `${t('Notes', 'Avisos')} (${notes.length})`), findingList(notes, 'reviewer')));
}

/** @param {Record<string, any>} record */
function recordView(record) {
  /** @type {{unavailable_fingers?: string[], face_exceptions?: string[], no_signature_reason?: number}} */
  const { unavailable_fingers: codes = [], face_exceptions: exceptions = [], no_signature_reason: reason = 0 } = record;
  const rows = [
    ...readable(record),
    ...codes.map((code) => ({ label: slotName(fingerSlot(parseInt(code))), value: fingerCodes[code.slice(-2)] })),
    { label: t('Exception for the photo', 'Exceção para a foto'), value: exceptions.map((e) => faceExceptions[e]).join('; ') },
    { label: slotName('signature'), value: noSignatureReasons[reason] },
  ].filter((row) => row.value);
  return rows.length > 0 && h('dl', { id: 'record', class: 'facts' }, rows.map(({ label, value }) => h('div', {}, h('dt', {}, label), h('dd', {}, value))));
}
