import { h } from './lib/dom.js';
import { pages } from './lib/pages.js';
import { frame } from './lib/shell.js';
import { signIn } from './lib/sign-in.js';
import { t } from './lib/text.js';

const page = pages.find((p) => p.path === location.pathname.replace(/\/$/, ''));
const { main, showActor } = frame(page);

if (page) {
  const [{ start }, actor] = await Promise.all([page.load(), signIn(main, page)]);
  showActor(actor);
  await start(main, actor);
} else {
  main.append(h('div', { class: 'home' },
    h('h1', {}, t('Enrollment for the national identity card', 'Cadastro para a Carteira de Identidade Nacional')),
    h('p', { class: 'lead' }, t('Record, photo, fingerprints and signature, checked while the applicant is still at the counter.',
      'Dados, foto, impressões digitais e assinatura, conferidos enquanto o requerente ainda está no balcão.')),
    h('div', { class: 'doors' }, pages.map((p) => h('a', { class: 'card door', href: p.path }, h('h2', {}, p.name), h('p', {}, p.purpose))))));
}
