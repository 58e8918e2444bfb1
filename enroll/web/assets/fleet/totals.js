// The fleet as a whole.

import { h } from '../lib/dom.js';
import { causeName } from '../lib/names.js';
import { duration, number, percent, t } from '../lib/text.js';
import { bucketAt } from './figures.js';

/** @typedef {ReturnType<typeof import('./figures.js').figuresOf>} Figures */

/** @param {import('../lib/types.js').Backlog} backlog */
export function backlogTiles(backlog) {
  /** @param {string} id @param {string} label @param {number} count @param {string} [note] */
  const tile = (id, label, count, note) => h('div', { class: 'card' }, h('dt', {}, label), h('dd', { id }, number(count)), note && h('dd', { class: 'hint' }, note));
  return h('dl', { class: 'tiles' },
    tile('checking', t('Being checked', 'Em verificação'), backlog.checking,
      backlog.checking > 0 ? `${t('oldest', 'mais antigo')}: ${duration(backlog.oldest_seconds * 1000)}` : undefined),
    tile('batch', t('In batches', 'Em lote'), backlog.batch),
    tile('in-review', t('For a reviewer', 'Para revisão'), backlog.review),
    tile('handoffs', t('For issuance', 'Para a emissão'), backlog.open_handoffs),
    tile('failed', t('Failed', 'Com falha'), backlog.failed));
}

/** @param {number} length From 0 to 1. */
export function bar(length) {
  return h('span', { class: 'bar', '--length': length, 'aria-hidden': 'true' });
}

/** @param {{label: string, count: number}[]} rows @param {number} total */
function bars(rows, total) {
  const most = Math.max(...rows.map((row) => row.count));
  return h('ul', { class: 'bars' }, rows.map(({ label, count }) => h('li', {}, h('span', {}, label), bar(count / most), h('span', {}, percent(count / total)))));
}

/** The server counts waits in buckets, so a median is known only as a bound. @param {Figures} figures */
export function waitBars({ waits, total, meanWait }) {
  const label = (/** @type {number} */ i) => i < waits.length - 1 ? `≤ ${duration(waits[i].bound)}` : `> ${duration(waits[i - 1].bound)}`;
  const rows = waits.map(({ count }, i) => ({ label: label(i), count }));
  return [
    h('p', { id: 'waits' }, `${t('Mean', 'Média')} ${duration(meanWait)} · ${t('median', 'mediana')} ${label(bucketAt(waits, 0.5))} · 95% ${label(bucketAt(waits, 0.95))}`),
    bars(rows.slice(0, rows.findLastIndex((row) => row.count > 0) + 1), total),
  ];
}

/** @param {Figures} figures */
export function causeBars({ causes, total, verdicts }) {
  const share = (/** @type {string} */ status) => percent((verdicts[status] ?? 0) / total);
  return [
    h('p', { id: 'verdicts' }, t(`Verdicts: ${number(total)} · rejected: ${share('rejected')} · to review: ${share('review')}`,
      `Resultados: ${number(total)} · rejeitados: ${share('rejected')} · para revisão: ${share('review')}`)),
    bars(causes.map(([code, count]) => ({ label: causeName(code), count })), total),
  ];
}
