import { button, fill, h, refill } from '../lib/dom.js';
import { nameIn } from '../lib/record.js';
import { t } from '../lib/text.js';
import { faceStep } from './face.js';
import { fingersStep } from './fingers.js';
import { formStep } from './form.js';
import { isBusy, isOver, slotsByStep, standingNames, standingOfStep } from './progress.js';
import { signatureStep } from './signature.js';
import { verdictStep } from './verdict.js';

/** @import { Draft } from './draft.js' */

/**
 * @typedef {object} View One step, while it is on the screen.
 * @property {HTMLElement} element
 * @property {() => void} update Called at first, and after each change of the draft.
 * @property {() => void} [leave]
 * @property {() => Promise<boolean>} [mayGoOn]
 *
 * @typedef {object} Desk What a step may ask for.
 * @property {(step: string, slot?: string) => void} go
 * @property {() => void} finish Ends this applicant's turn.
 * @property {string} [slot] The slot that the step was opened for.
 */

/** @type {Record<string, {name: string, title: string, view(draft: Draft, desk: Desk): View}>} */
const all = {
  record: { name: t('Record', 'Dados'), title: t('The applicant’s record', 'Dados do requerente'), view: formStep },
  face: { name: t('Photo', 'Foto'), title: t('Photo', 'Foto'), view: faceStep },
  fingers: { name: t('Fingers', 'Digitais'), title: t('Fingerprints', 'Impressões digitais'), view: fingersStep },
  signature: { name: t('Signature', 'Assinatura'), title: t('Signature', 'Assinatura'), view: signatureStep },
  verdict: { name: t('Result', 'Resultado'), title: t('Sending and result', 'Envio e resultado'), view: verdictStep },
};
const order = Object.keys(all);

/** Leads one applicant through the steps, in any order. @param {Draft} draft @param {HTMLElement[]} tools @param {() => void} finish */
export function steps(draft, tools, finish) {
  const applicant = h('h1', { id: 'applicant' });
  const panel = h('section', { class: 'card step', 'aria-labelledby': 'step-title' });
  const tabs = order.map((step, i) => {
    const standing = h('small');
    const element = button([h('span', { class: 'mark', 'aria-hidden': 'true' }, String(i + 1)), h('span', {}, all[step].name, standing)], () => go(step), { id: `step-${step}` });
    return { step, standing, element };
  });
  /** @type {{step: string, view: View} | undefined} */
  let shown;

  /** @param {string} step @param {string} [slot] */
  function go(step, slot) {
    show(step, slot);
    draft.change((state) => state.step = step);
  }

  /** @param {string} step @param {string} [slot] */
  function show(step, slot) {
    shown?.view.leave?.();
    const view = all[step].view(draft, { go, finish, slot });
    const title = h('h2', { id: 'step-title', tabindex: -1 }, all[step].title);
    shown = { step, view };
    fill(panel, title, view.element, step !== 'verdict' && footer(step, view));
    title.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }

  /** After a verdict, a retake leads straight back to it. @param {string} step @param {View} view */
  function footer(step, view) {
    const at = order.indexOf(step);
    const next = draft.state.report ? 'verdict' : order[at + 1];
    const goOn = async () => (await view.mayGoOn?.() ?? true) && shown?.view === view && go(next);
    return h('div', { class: 'actions footer' },
      at > 0 && button(t('Back', 'Voltar'), () => go(order[at - 1]), { class: 'back' }),
      button(`${t('Next', 'Avançar')}: ${all[next].name}`, goOn, { id: 'next', class: 'primary' }));
  }

  function update() {
    if (draft.signal.aborted) return shown?.view.leave?.();
    const locked = isBusy(draft) || isOver(draft);
    const current = locked ? 'verdict' : draft.state.step;
    if (shown?.step !== current) show(current);
    refill(applicant, nameIn(draft.state.values) || t('Enrollment', 'Cadastro'));
    for (const { step, standing, element } of tabs) {
      const state = step in slotsByStep && !locked ? standingOfStep(draft, step) : undefined;
      element.className = state ?? 'empty';
      element.disabled = locked && step !== current;
      element.ariaCurrent = step === current ? 'step' : null;
      refill(standing, state && standingNames[state]);
    }
    shown?.view.update();
  }

  draft.addEventListener('change', update);
  update();
  return [
    h('div', { class: 'title-bar' }, applicant, h('div', { class: 'actions' }, tools)),
    h('nav', { class: 'steps', 'aria-label': t('Steps', 'Etapas') }, tabs.map((tab) => tab.element)),
    panel,
  ];
}
