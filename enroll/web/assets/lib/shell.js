import { session } from './api.js';
import { button, fill, h, refill } from './dom.js';
import { forget } from './memory.js';
import { pages } from './pages.js';
import { language, switchLanguage, t } from './text.js';

/** Draws what every page has around it. @param {import('./pages.js').Page | undefined} page */
export function frame(page) {
  const main = h('main', { tabindex: -1 });
  const account = h('div', { class: 'account' });
  const connection = h('div', { id: 'connection', role: 'status' });
  document.documentElement.lang = language;
  document.title = page ? `${page.name} · ficha` : 'ficha';
  fill(document.body,
    button(t('Skip to the content', 'Ir para o conteúdo'), () => main.focus(), { class: 'skip' }),
    h('header', { class: 'masthead' },
      h('a', { class: 'brand', href: '/' }, h('img', { src: '/assets/icon.svg', alt: '' }), 'ficha'),
      h('nav', { 'aria-label': t('Pages', 'Páginas') }, pages.map((p) => h('a', { href: p.path, 'aria-current': p === page && 'page' }, p.name))),
      account,
      button(t('Português', 'English'), switchLanguage, { id: 'language', lang: t('pt-BR', 'en') })),
    connection, main);

  session.onReach = (reached) => refill(connection,
    !reached && t('The server is not answering. Nothing on this page is lost.', 'O servidor não está respondendo. Nada do que está nesta página se perde.'));
  /** @param {import('./types.js').Actor} actor */
  const showActor = (actor) => fill(account, h('span', {}, actor.name), button(t('Sign out', 'Sair'), signOut, { id: 'sign-out' }));
  return { main, showActor };
}

function signOut() {
  forget('token');
  location.reload();
}
