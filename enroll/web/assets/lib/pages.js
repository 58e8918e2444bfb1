import { t } from './text.js';

/**
 * @typedef {object} Page
 * @property {string} path
 * @property {string} role The role that may use it, besides an admin.
 * @property {string} name
 * @property {string} purpose
 * @property {() => Promise<{start(main: HTMLElement, actor: import('./types.js').Actor): unknown}>} load
 */

/** @type {Page[]} */
export const pages = [
  {
    path: '/kiosk', role: 'kiosk', name: t('Kiosk', 'Atendimento'), load: () => import('../kiosk/kiosk.js'),
    purpose: t('Enroll an applicant, and retake on the spot whatever fails.', 'Cadastre um requerente e refaça na hora o que não passar.'),
  },
  {
    path: '/review', role: 'reviewer', name: t('Review', 'Revisão'), load: () => import('../review/review.js'),
    purpose: t('Decide the enrollments that need a person.', 'Decida os cadastros que precisam de uma pessoa.'),
  },
  {
    path: '/fleet', role: 'reviewer', name: t('Fleet', 'Postos'), load: () => import('../fleet/fleet.js'),
    purpose: t('Watch the backlog, and find the kiosk that needs a visit.', 'Acompanhe a fila e descubra qual posto precisa de uma visita.'),
  },
];
