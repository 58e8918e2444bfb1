// Where each part of a draft stands.

import { findingsOn, verdictOf } from '../lib/findings.js';
import { fingerSlot, positions } from '../lib/names.js';
import { t } from '../lib/text.js';
import { finalStatuses } from './draft.js';

/** @import { Draft } from './draft.js' */
/** @import { Finding } from '../lib/types.js' */

/** @typedef {'rejected' | 'empty' | 'unchecked' | 'review' | 'accepted' | 'excused'} Standing */

/** @type {Record<Standing, string>} The most pressing first. */
export const standingNames = {
  rejected: t('To redo', 'Refazer'),
  empty: t('To do', 'Pendente'),
  unchecked: t('Not checked yet', 'A conferir'),
  review: t('Needs review', 'Exige revisão'),
  accepted: t('Good', 'Em ordem'),
  excused: t('Not collected', 'Não coletado'),
};

/** @type {Record<string, string[]>} */
export const slotsByStep = { record: ['record'], face: ['face'], fingers: positions.map(fingerSlot), signature: ['signature'] };

/** @param {string} slot */
export const stepOf = (slot) => Object.keys(slotsByStep).find((step) => slotsByStep[step].includes(slot));

/**
 * The verdict on what was sent outranks the check of one file, since only it sees the fingers together and a reviewer's word.
 * @param {Draft} draft @param {string} slot
 * @returns {{standing: Standing, findings: Finding[]}}
 */
export function standingOf(draft, slot) {
  const { report, sent, captures, codes, values } = draft.state;
  const content = draft.content()[slot];
  if (!content) return { standing: draft.excused(slot) || codes[slot] ? 'excused' : 'empty', findings: [] };
  if (report && report.status !== 'checking' && sent[slot] === content) {
    const findings = findingsOn(report, slot);
    if (report.retake.includes(slot)) return { standing: 'rejected', findings };
    if (report.status !== 'failed') return { standing: verdictOf(findings), findings };
  }
  if (slot === 'record') {
    const check = draft.recordCheck?.text === content ? draft.recordCheck : undefined;
    if (!check) return { standing: values.cpf ? 'unchecked' : 'empty', findings: [] };
    const unfinished = !draft.showAllFaults && check.findings.some((f) => f.code === 'record.required');
    return { standing: unfinished ? 'empty' : verdictOf(check.findings), findings: check.findings };
  }
  const { check } = captures[slot];
  return check && !check.failure ? { standing: verdictOf(check.findings), findings: check.findings } : { standing: 'unchecked', findings: [] };
}

/** @param {Draft} draft @param {string} step */
export function standingOfStep(draft, step) {
  const all = slotsByStep[step].map((slot) => standingOf(draft, slot).standing);
  return /** @type {Standing[]} */ (Object.keys(standingNames)).find((standing) => all.includes(standing)) ?? 'empty';
}

/** Whether the draft has anything that the server lacks. @param {Draft} draft */
export function hasUnsent(draft) {
  const content = draft.content();
  const { sent } = draft.state;
  return Object.keys({ ...content, ...sent }).some((slot) => content[slot] !== sent[slot]);
}

/** Whether the enrollment can no longer change. @param {Draft} draft */
export function isOver(draft) {
  return finalStatuses.includes(draft.state.report?.status ?? '');
}

/** Whether an answer is awaited. Nothing may be edited meanwhile. @param {Draft} draft */
export function isBusy(draft) {
  return draft.state.attempt !== undefined || draft.state.report?.status === 'checking';
}

/** Whether leaving the draft would lose anything. @param {Draft} draft */
export function wouldLose(draft) {
  const { report, captures, values } = draft.state;
  if (report) return !isOver(draft) && hasUnsent(draft);
  return Object.keys(captures).length > 0 || Object.entries(values).some(([key, value]) => value && key !== 'nationality');
}
