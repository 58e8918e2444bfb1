import { Problem, enrollmentPath, json, persist } from '../lib/api.js';
import { button, dialog, fill, h, notice, refill } from '../lib/dom.js';
import { lookUpForm } from '../lib/look-up.js';
import { t } from '../lib/text.js';
import { keepChecking } from './checks.js';
import { Draft } from './draft.js';
import { loadMunicipalities } from './municipality.js';
import { wouldLose } from './progress.js';
import { keepSending } from './sender.js';
import { Shelf } from './shelf.js';
import { steps } from './steps.js';

/** @import { Report } from '../lib/types.js' */

/** @param {HTMLElement} main @param {import('../lib/types.js').Actor} actor */
export async function start(main, actor) {
  await Promise.all([beOnlyTab(main, actor.name), persist(loadMunicipalities)]);
  const warning = h('div', { role: 'alert' });
  const desk = h('div');
  const shelf = await Shelf.open(actor.name, () => refill(warning, notice('error', t(
    'This browser cannot save the draft: its storage is full or blocked. Do not close or reload the page before sending.',
    'Este navegador não consegue guardar o rascunho: o armazenamento está cheio ou bloqueado. Não feche nem recarregue a página antes de enviar.'))));
  let draft = new Draft(shelf, await shelf.readAll());

  function serve() {
    fill(desk, steps(draft, [
      button(t('Reopen by ID', 'Reabrir por protocolo'), reopen, { id: 'reopen' }),
      button(t('New applicant', 'Novo requerente'), () => replace(), { id: 'new' }),
    ], () => replace()));
    desk.querySelector('h2')?.focus({ preventScroll: true });
    keepChecking(draft);
    keepSending(draft);
  }

  /** @param {Report} [report] The enrollment to go on with, if it is not a new one. */
  async function replace(report) {
    if (wouldLose(draft) && !(await confirmLoss())) return;
    draft.wipe();
    draft = new Draft(shelf);
    if (report) draft.resume(report);
    serve();
  }

  function reopen() {
    const form = lookUpForm(async (id) => {
      const report = await json(enrollmentPath(id));
      refuseOthers(report);
      box.close();
      await replace(report);
    });
    const box = dialog(t('Reopen an enrollment', 'Reabrir um cadastro'),
      h('p', {}, t('For an applicant who has come back to retake something, or to hear the decision.', 'Para quem voltou para refazer algo ou para saber da decisão.')),
      form, h('div', { class: 'actions' }, button(t('Cancel', 'Cancelar'), () => box.close())));
  }

  fill(main, h('div', { class: 'kiosk' }, warning, desk));
  serve();
}

/** The form could neither show these nor send them back whole. @param {Report} report */
function refuseOthers(report) {
  if (report.status === 'checking' || report.status === 'failed') {
    throw new Problem(409, t('This enrollment has no verdict yet. Try again shortly and, if it stays so, tell an admin.',
      'Este cadastro ainda não tem resultado. Tente de novo em instantes e, se continuar assim, avise um administrador.'));
  }
  if (Object.keys(report.captures).some((slot) => !/^(record|face|signature|finger-([1-9]|10))$/.test(slot))) {
    throw new Problem(409, t('This enrollment has files that this page does not handle. Use the program that sent it.',
      'Este cadastro tem arquivos que esta página não trata. Use o programa que o enviou.'));
  }
}

/** @returns {Promise<boolean>} */
function confirmLoss() {
  return new Promise((resolve) => {
    const box = dialog(t('Discard this applicant’s draft?', 'Descartar o rascunho deste requerente?'),
      h('p', {}, t('What was typed or captured and not yet sent will be lost.', 'O que foi digitado ou coletado e ainda não foi enviado será perdido.')),
      h('div', { class: 'actions' },
        button(t('Keep it', 'Manter'), () => box.close()),
        button(t('Discard', 'Descartar'), () => box.close('discard'), { id: 'discard', class: 'danger' })));
    box.addEventListener('close', () => resolve(box.returnValue === 'discard'));
  });
}

/** Two tabs would overwrite one another's draft, so a second waits for the first to close. @param {HTMLElement} main @param {string} kiosk */
function beOnlyTab(main, kiosk) {
  if (!navigator.locks) return undefined;
  const name = `ficha kiosk ${kiosk}`;
  return new Promise((resolve) => {
    const hold = () => new Promise(() => resolve(undefined));
    navigator.locks.request(name, { ifAvailable: true }, (lock) => {
      if (lock) return hold();
      fill(main, notice('review', h('p', { id: 'other-tab', role: 'status' },
        t('This kiosk is open in another tab. Close that one to go on here.', 'Este posto está aberto em outra aba. Feche-a para continuar aqui.'))));
      return navigator.locks.request(name, hold);
    }).catch(resolve); // A browser that blocks storage blocks locks too.
  });
}
