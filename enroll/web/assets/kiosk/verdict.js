import { button, h, notice, refill } from '../lib/dom.js';
import { findingList, findingsOn, stops } from '../lib/findings.js';
import { shownID } from '../lib/look-up.js';
import { fingerCodes, noSignatureReasons, slotName } from '../lib/names.js';
import { t } from '../lib/text.js';
import { recordPasses } from './form.js';
import { hasUnsent, isBusy, isOver, slotsByStep, standingNames, standingOf, stepOf } from './progress.js';
import { send } from './sender.js';

/** @import { Draft } from './draft.js' */
/** @import { Desk } from './steps.js' */

const slots = Object.values(slotsByStep).flat();

/** @type {Record<string, [tone: string, title: string, next: string]>} */
const outcomes = {
  sending: ['unchecked', t('Sending…', 'Enviando…'),
    t('If the connection drops, all stays on this device and is sent as soon as it is back.', 'Se a conexão cair, tudo fica neste aparelho e é enviado assim que ela voltar.')],
  checking: ['unchecked', t('Checking…', 'Conferindo…'), t('The server has everything. Ask the applicant to wait.', 'O servidor recebeu tudo. Peça ao requerente que aguarde.')],
  accepted: ['accepted', t('Enrollment accepted', 'Cadastro aceito'),
    t('The applicant may go. Their data was wiped from this device.', 'O requerente está liberado. Os dados dele foram apagados deste aparelho.')],
  review: ['review', t('A reviewer will decide', 'Um revisor vai decidir'),
    t('The decision appears here. If the applicant cannot wait, give them the ID.', 'A decisão aparece aqui. Se o requerente não puder esperar, entregue-lhe o protocolo.')],
  rejected: ['rejected', t('Not accepted yet', 'Ainda não aceito'), t('The reasons are below. What passed is kept.', 'Os motivos estão abaixo. O que passou fica guardado.')],
  failed: ['rejected', t('The system failed', 'O sistema falhou'), t('It is no fault of the applicant’s. Give an admin the ID.', 'Não é falha do requerente. Informe o protocolo a um administrador.')],
  erased: ['excused', t('This enrollment was erased', 'Este cadastro foi eliminado'), t('Start a new one if it is needed.', 'Inicie outro, se for preciso.')],
};

/** @param {Draft} draft @param {Desk} desk @returns {import('./steps.js').View} */
export function verdictStep(draft, desk) {
  const outcome = h('div', { id: 'outcome', class: 'stack', role: 'status', tabindex: -1 });
  const tasks = h('ul', { id: 'tasks', class: 'tasks' });
  const remark = h('p', { class: 'hint', id: 'send-remark' });
  const finish = button(t('Next applicant', 'Próximo requerente'), desk.finish, { id: 'finish' });
  const submit = button('', async () => {
    if (!(await recordPasses(draft))) return desk.go('record');
    send(draft);
    outcome.focus();
  }, { id: 'send', class: 'primary', 'aria-describedby': remark.id });

  function update() {
    const { report, attempt, sent } = draft.state;
    const open = !isBusy(draft) && !isOver(draft);
    const status = attempt ? 'sending' : report?.status.replace('handed_off', 'accepted');
    const content = draft.content();
    const standings = slots.map((slot) => standingOf(draft, slot).standing);
    // Once there is a verdict, the list is only of what it asked for and what was changed since.
    const listed = slots.filter((slot, i) => !report || content[slot] !== sent[slot] || !['accepted', 'excused'].includes(standings[i]));
    const failing = (/** @type {string} */ slot) => standings[slots.indexOf(slot)] === 'rejected';
    const missing = slots.some((slot, i) => slot !== 'record' && standings[i] === 'empty');

    outcome.dataset.status = status ?? '';
    refill(outcome, status && banner(status, report?.id), draft.complaint && notice('error', draft.complaint),
      open && report && findingList(findingsOn(report, 'enrollment'), 'counter'));
    tasks.classList.toggle('checklist', !report);
    refill(tasks, open && [...listed.filter(failing), ...listed.filter((slot) => !failing(slot))].map((slot) => task(draft, desk, slot)));
    refill(remark, open && adviceOnSending(draft, missing, slots.some(failing)));
    refill(submit, report ? t('Send the changes', 'Enviar as alterações') : t('Send the enrollment', 'Enviar o cadastro'));
    submit.hidden = !open;
    submit.disabled = missing || !hasUnsent(draft);
    finish.hidden = !report || attempt !== undefined;
    finish.className = isOver(draft) ? 'primary' : '';
  }

  return { element: h('div', { class: 'stack' }, outcome, tasks, remark, h('div', { class: 'actions footer' }, finish, submit)), update };
}

/** @param {string} status @param {string} [id] */
function banner(status, id) {
  const [tone, title, next] = outcomes[status];
  return h('div', { class: `outcome ${tone}` }, h('span', { class: 'mark', 'aria-hidden': 'true' }),
    h('div', {}, h('h3', {}, title), h('p', {}, next), id && h('p', {}, `${t('Enrollment ID', 'Protocolo')}: `, shownID(id))));
}

/** @param {Draft} draft @param {Desk} desk @param {string} slot */
function task(draft, desk, slot) {
  const { standing, findings } = standingOf(draft, slot);
  const excuse = slot === 'signature' ? noSignatureReasons[draft.state.noSignature] : fingerCodes[draft.state.codes[slot]];
  const action = standing === 'rejected' ? t('Redo', 'Refazer') : t('Open', 'Abrir');
  return h('li', { class: standing, 'data-slot': slot }, h('span', { class: 'mark', 'aria-hidden': 'true' }),
    h('div', {}, h('strong', {}, slotName(slot)), h('small', {}, excuse ?? standingNames[standing]), slot !== 'record' && findingList(findings.filter(stops), 'counter')),
    ['rejected', 'empty', 'review'].includes(standing)
      && button(action, () => desk.go(stepOf(slot) ?? 'record', slot), { 'aria-label': `${action}: ${slotName(slot)}` }));
}

/** @param {Draft} draft @param {boolean} missing @param {boolean} failing */
function adviceOnSending(draft, missing, failing) {
  const { report } = draft.state;
  if (missing) return t('Finish what is still to do before sending.', 'Conclua o que está pendente antes de enviar.');
  if (report?.status === 'rejected' && report.reviewable && !hasUnsent(draft)) {
    return t('If the applicant cannot do better, a reviewer may accept the enrollment as it is: give them the ID.',
      'Se o requerente não consegue fazer melhor, um revisor pode aceitar o cadastro como está: informe a ele o protocolo.');
  }
  return failing && hasUnsent(draft) && t('What is marked to redo will be rejected. Send it only if the applicant cannot do better, so that a reviewer can see it.',
    'O que está marcado para refazer será rejeitado. Envie assim só se o requerente não consegue fazer melhor, para que um revisor possa ver.');
}
