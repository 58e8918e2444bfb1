import { json, problemOf } from '../lib/api.js';
import { fill, h, labelled, refill, select } from '../lib/dom.js';
import { moment, t } from '../lib/text.js';
import { fleetRefresh } from '../lib/tuning.js';
import { figuresOf } from './figures.js';
import { alerts, causeTable, kioskTable } from './kiosks.js';
import { backlogTiles, causeBars, waitBars } from './totals.js';

const periods = { '1h': t('Last hour', 'Última hora'), '24h': t('24 hours', '24 horas'), '7d': t('7 days', '7 dias'), '30d': t('30 days', '30 dias') };

/** @param {HTMLElement} main */
export function start(main) {
  const period = select(periods, { id: 'period', onchange: refresh });
  const updated = h('p', { class: 'hint' });
  const board = h('div', { id: 'board', class: 'stack' });
  period.value = '24h';

  async function refresh() {
    const asked = period.value;
    try {
      const { backlog, kiosks } = await json(`/v1/fleet?period=${asked}`);
      if (asked !== period.value) return;
      refill(board, backlogTiles(backlog), cards(figuresOf(kiosks)));
      fill(updated, `${t('Updated', 'Atualizado em')} ${moment(new Date().toISOString())}`);
    } catch (error) {
      const { passing, message } = problemOf(error);
      if (!passing) fill(board, h('p', { class: 'complaint', role: 'alert' }, message));
    }
  }

  fill(main, h('div', { class: 'stack' },
    h('div', { class: 'title-bar' }, h('div', {}, h('h1', {}, t('Fleet', 'Postos')), updated), h('div', { class: 'inline' }, labelled(t('Period', 'Período'), period))), board));
  refresh();
  setInterval(() => document.hidden || refresh(), fleetRefresh);
}

/** @param {ReturnType<typeof figuresOf>} figures */
function cards(figures) {
  if (figures.total === 0) return [h('p', { class: 'card idle' }, t('There were no verdicts in this period.', 'Não houve resultados neste período.'))];
  /** @param {string} title @param {import('../lib/dom.js').Child} content */
  const card = (title, content) => h('section', { class: 'card stack' }, h('h2', {}, title), content);
  return [
    alerts(figures.kiosks),
    card(t('By kiosk', 'Por posto'), kioskTable(figures.kiosks)),
    figures.causes.length > 0 && card(t('By kiosk and cause', 'Por posto e causa'), causeTable(figures.kiosks, figures.causes.map(([code]) => code))),
    h('div', { class: 'split even' }, card(t('Time to verdict', 'Tempo até o resultado'), waitBars(figures)), card(t('By cause', 'Por causa'), causeBars(figures))),
  ];
}
