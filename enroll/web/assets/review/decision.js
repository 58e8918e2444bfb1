import { enrollmentPath, json, problemOf } from '../lib/api.js';
import { button, choice, fill, h, labelled, ticked } from '../lib/dom.js';
import { slotName, slotsOf } from '../lib/names.js';
import { t } from '../lib/text.js';
import { verdictWait } from '../lib/tuning.js';

/** @import { Report } from '../lib/types.js' */
/** @import { Visit } from './dossier.js' */

/** Offers what this reviewer can do with the enrollment as it stands, if anything. @param {Report} report @param {Visit} visit */
export function decisionView(report, { actor, reload }) {
  const controls = h('fieldset', { class: 'stack' });
  const complaint = h('div', { id: 'decision-error', class: 'stack', role: 'alert' });
  const again = () => button(t('Load it again', 'Carregar de novo'), reload, { id: 'reload' });

  /** @param {string} action @param {object} [body] */
  async function post(action, body) {
    controls.disabled = true;
    try {
      await json(`${enrollmentPath(report.id)}/${action}?wait=${verdictWait}`, { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } });
      reload();
    } catch (error) {
      const { message, status } = problemOf(error);
      controls.disabled = false;
      fill(complaint, h('p', { class: 'complaint' }, message), status === 409 && h('div', {}, again()));
    }
  }

  if (report.status === 'review' || (report.status === 'rejected' && report.reviewable)) {
    fill(controls, decisionFields(report, complaint, (decision) => post('review', decision)));
  } else if (report.status === 'failed' && actor.role === 'admin') {
    fill(controls, h('div', {}, button(t('Check it again', 'Verificar de novo'), () => post('requeue'), { class: 'primary' })), complaint);
  } else if (report.status === 'checking') {
    fill(controls, h('p', {}, t('The checks are still running.', 'As verificações ainda estão em andamento.')), h('div', {}, again()));
  } else if (report.status === 'rejected') {
    fill(controls, h('p', {}, t('A reviewer cannot accept this revision. The kiosk has to send what it asks for.', 'Um revisor não pode aceitar esta versão. O posto precisa enviar o que ela pede.')));
  }
  return controls.hasChildNodes() && controls;
}

/** @param {Report} report @param {HTMLElement} complaint @param {(decision: object) => void} send */
function decisionFields(report, complaint, send) {
  const canReject = report.status === 'review';
  const reason = h('textarea', { id: 'reason', rows: 2, maxlength: 1000, 'aria-required': 'true', 'aria-describedby': 'reason-hint' });
  const retake = h('details', { id: 'retake' }, h('summary', {}, t('If rejecting, ask the kiosk to retake…', 'Ao rejeitar, pedir ao posto que refaça…')),
    h('div', { class: 'choices row' }, slotsOf(report).map((slot) => choice(slotName(slot), { type: 'checkbox', value: slot }))));

  /** @param {string} decision */
  function decide(decision) {
    const slots = ticked(retake);
    reason.ariaInvalid = String(!reason.value.trim());
    if (!reason.value.trim()) {
      fill(complaint, h('p', { class: 'complaint' }, t('Give the reason for the decision.', 'Informe o motivo da decisão.')));
      reason.focus();
    } else if (decision === 'accept' && slots.length > 0) {
      fill(complaint, h('p', { class: 'complaint' }, t('A retake is ticked. Reject, or untick it to accept.', 'Há algo marcado para refazer. Rejeite, ou desmarque para aceitar.')));
    } else {
      send({ decision, reason: reason.value, revision: report.revision, retake: slots });
    }
  }

  return [
    labelled(t('Reason', 'Motivo'), reason, h('p', { id: 'reason-hint', class: 'hint' },
      t('It goes in the audit trail. The kiosk sees it too, unless another person’s enrollment is involved.',
        'Fica na trilha de auditoria. O posto também o vê, salvo se houver cadastro de outra pessoa envolvido.'))),
    canReject && retake, complaint,
    h('div', { class: 'actions' },
      report.reviewable && button(t('Accept', 'Aceitar'), () => decide('accept'), { id: 'accept', class: 'primary' }),
      canReject && button(t('Reject', 'Rejeitar'), () => decide('reject'), { id: 'reject', class: 'danger' })),
  ];
}
