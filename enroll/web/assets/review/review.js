import { enrollmentPath, json, persist, problemOf } from '../lib/api.js';
import { fill, h, notice } from '../lib/dom.js';
import { lookUpForm, readID } from '../lib/look-up.js';
import { t } from '../lib/text.js';
import { dossierView } from './dossier.js';
import { Pictures } from './pictures.js';
import { queueView } from './queue.js';

/** The enrollment on the screen is named in the address, so it can be linked to. @param {HTMLElement} main @param {import('../lib/types.js').Actor} actor */
export function start(main, actor) {
  const queue = queueView();
  const panel = h('div', { id: 'dossier', class: 'stack' });
  const lookUp = lookUpForm(async (id) => {
    await json(enrollmentPath(id));
    if (location.hash === `#${id}`) open();
    location.hash = id;
  });
  let visit = new AbortController();

  async function open() {
    visit.abort();
    const { signal } = visit = new AbortController();
    const id = readID(location.hash);
    const pictures = new Pictures(signal);
    queue.mark(id);
    fill(panel, h('p', { class: 'card idle' },
      id ? t('Loading…', 'Carregando…') : t('Choose an enrollment from the queue, or open one by its ID.', 'Escolha um cadastro na fila ou abra um pelo protocolo.')));

    async function load() {
      try {
        const dossier = await persist(() => json(`${enrollmentPath(id)}/dossier`, { signal }), signal);
        if (signal.aborted) return;
        fill(panel, dossierView(dossier, { actor, pictures, reload }));
        panel.querySelector('h2')?.focus();
      } catch (error) {
        if (!signal.aborted) fill(panel, notice('error', h('p', { role: 'alert' }, problemOf(error).message)));
      }
    }
    const reload = () => Promise.all([load(), queue.refresh()]);
    if (id) await load();
  }

  fill(main, h('div', { class: 'review-page' }, h('div', { class: 'stack' }, h('h1', {}, t('Review', 'Revisão')), lookUp, queue.element), panel));
  window.addEventListener('hashchange', open);
  open();
}
