import { json, persist, problemOf, session } from './api.js';
import { choice, fill, h, labelled } from './dom.js';
import { forget, recall, remember } from './memory.js';
import { t } from './text.js';

/** @import { Page } from './pages.js' */
/** @import { Actor } from './types.js' */

const unknownToken = t('This token is unknown, expired or revoked. Ask an admin for another.',
  'Este token é desconhecido, expirou ou foi revogado. Peça outro a um administrador.');

/** Asks for a token until there is one that may use the page. @param {HTMLElement} main @param {Page} page */
export async function signIn(main, page) {
  const kept = recall('token');
  const known = kept ? await identify(kept, page, persist) : '';
  const actor = typeof known === 'string' ? await ask(main, page, known) : known;
  fill(main);
  // Loading again ends at the form, with the reason.
  session.onRefused = () => location.reload();
  return actor;
}

/**
 * @param {string} token @param {Page} page @param {(attempt: () => Promise<Actor>) => Promise<Actor>} run
 * @returns {Promise<Actor | string>} Who holds the token, or why it will not do.
 */
async function identify(token, page, run) {
  if (!/^[!-~]+$/.test(token)) return unknownToken;
  session.token = token;
  try {
    const actor = await run(() => json('/v1/me'));
    if ([page.role, 'admin'].includes(actor.role)) return actor;
    return t(`This page needs a token with the role ${page.role}, and this one has the role ${actor.role}.`,
      `Esta página exige um token com o papel ${page.role}, e este tem o papel ${actor.role}.`);
  } catch (error) {
    const problem = problemOf(error);
    return problem.status === 401 ? unknownToken : problem.message;
  }
}

/** @param {HTMLElement} main @param {Page} page @param {string} complaint @returns {Promise<Actor>} */
function ask(main, page, complaint) {
  const input = h('input', { id: 'token', type: 'password', required: true, autocomplete: 'off', 'aria-describedby': 'token-error' });
  const error = h('p', { id: 'token-error', class: 'complaint', role: 'alert' }, complaint);
  return new Promise((resolve) => {
    const form = h('form', { class: 'card sign-in' },
      h('h1', {}, page.name), h('p', { class: 'lead' }, page.purpose),
      labelled(t('Access token', 'Token de acesso'), input, error),
      choice(t('Stay signed in on this device', 'Manter a sessão neste aparelho'), { type: 'checkbox', name: 'stay' }),
      h('button', { class: 'primary' }, t('Sign in', 'Entrar')),
      h('p', { class: 'hint' }, t('An admin makes one with ', 'Um administrador cria um com '),
        h('code', {}, `ficha token create --role ${page.role} --name ${t('NAME', 'NOME')}`)));
    form.addEventListener('submit', async (event) => {
      event.preventDefault();
      const token = input.value.replace(/^\s*Bearer\s/i, '').replace(/[\s\u200b"'“”]/g, '');
      const actor = await identify(token, page, (attempt) => attempt());
      if (typeof actor === 'string') return fill(error, actor);
      forget('token');
      remember('token', token, new FormData(form).has('stay') ? 'localStorage' : 'sessionStorage');
      resolve(actor);
    });
    fill(main, form);
    input.focus();
  });
}
