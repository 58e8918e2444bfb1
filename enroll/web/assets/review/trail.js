import { h, table } from '../lib/dom.js';
import { statusNames } from '../lib/names.js';
import { moment, t } from '../lib/text.js';

/** @import { AuditEvent } from '../lib/types.js' */

const reading = 'biometrics.read';

/** @type {Record<string, string>} */
const actions = {
  'enrollment.submitted': t('Sent', 'Enviado'),
  'enrollment.revised': t('Changed', 'Alterado'),
  'enrollment.requeued': t('Queued again', 'Recolocado na fila'),
  'enrollment.erased': t('Erased', 'Eliminado'),
  'review.accept': t('Accepted by a reviewer', 'Aceito por revisor'),
  'review.reject': t('Rejected by a reviewer', 'Rejeitado por revisor'),
  'package.read': t('Package downloaded', 'Pacote baixado'),
  'handoff.pushed': t('Package sent to issuance', 'Pacote enviado à emissão'),
  'handoff.acknowledged': t('Received by issuance', 'Recebido pela emissão'),
  'handoff.refused': t('Refused by issuance', 'Recusado pela emissão'),
  [reading]: t('Captures seen', 'Capturas vistas'),
  ...Object.fromEntries(Object.entries(statusNames).map(([status, name]) => [`verdict.${status}`, `${t('Verdict', 'Resultado')}: ${name}`])),
};

/** Every picture shown is an event, so one person's run of them makes one row that unfolds. @param {AuditEvent[]} trail */
export function trailView(trail) {
  /** @type {AuditEvent[][]} */
  const runs = [];
  for (const event of trail) {
    const run = runs.at(-1);
    if (event.action === reading && run?.[0].action === reading && run[0].actor === event.actor) run.push(event);
    else runs.push([event]);
  }
  const headings = [t('When', 'Quando'), t('Who', 'Quem'), t('What', 'O quê'), t('Detail', 'Detalhe')];
  return h('div', { id: 'trail' }, table(t('Events', 'Eventos'), headings, runs.map(row)));
}

/** @param {AuditEvent[]} run */
function row(run) {
  const [{ at, actor, action, detail, note }] = run;
  return h('tr', {}, h('td', {}, moment(at)), h('td', {}, actor), h('td', {}, actions[action] ?? action),
    h('td', {}, run.length === 1 ? [note && h('q', {}, note), h('small', {}, detail)]
      : h('details', {}, h('summary', {}, t(`${run.length} pictures`, `${run.length} imagens`)), run.map((e) => h('small', {}, `${moment(e.at)} ${e.detail}`)))));
}
