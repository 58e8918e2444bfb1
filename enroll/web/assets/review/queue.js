import { json, problemOf } from '../lib/api.js';
import { button, fill, h, labelled, refill, select } from '../lib/dom.js';
import { stops } from '../lib/findings.js';
import { causeName, statusNames } from '../lib/names.js';
import { nameIn, recordIn } from '../lib/record.js';
import { moment, t } from '../lib/text.js';
import { queueRefresh } from '../lib/tuning.js';

/** @import { Report } from '../lib/types.js' */

/** The enrollments that wait for a person, oldest first. */
export function queueView() {
  const { review, rejected, failed } = statusNames;
  const status = select({ review, rejected, failed }, { id: 'queue-status', onchange: () => refresh(1) });
  const summary = h('p', { id: 'queue-summary', class: 'hint', role: 'status' });
  const list = h('ol', { id: 'queue', class: 'queue' });
  const more = button(t('Show more', 'Mostrar mais'), () => refresh(pagesShown + 1), { hidden: true });
  /** @type {Report[]} */
  let reports = [];
  let pagesShown = 1;
  let current = '';
  let latest = 0;

  async function refresh(pages = pagesShown) {
    const mine = ++latest;
    try {
      const { items, cursor } = await read(status.value, pagesShown = pages);
      if (mine !== latest) return;
      reports = items;
      more.hidden = !cursor;
      const count = `${items.length}${cursor ? '+' : ''}`;
      refill(summary, items.length > 0 ? t(`${count} in the list, oldest first.`, `${count} na lista, do mais antigo ao mais novo.`) : t('Nothing is waiting.', 'Nada à espera.'));
      mark(current);
    } catch (error) {
      fill(summary, problemOf(error).message);
    }
  }

  /** @param {string} id */
  function mark(id) {
    current = id;
    const focused = list.contains(document.activeElement) && document.activeElement?.id;
    refill(list, reports.map((report) => entry(report, report.id === id)));
    if (focused) document.getElementById(focused)?.focus();
  }

  refresh();
  setInterval(() => document.hidden || refresh(), queueRefresh);
  return { element: h('div', { class: 'stack' }, labelled(t('Queue', 'Fila'), status, summary), list, more), refresh: () => refresh(), mark };
}

/** @param {string} status @param {number} pages */
async function read(status, pages) {
  /** @type {Report[]} */
  const items = [];
  let cursor = '';
  do {
    const page = await json(`/v1/enrollments?${new URLSearchParams({ status, cursor })}`);
    items.push(...page.items);
    cursor = page.next_cursor ?? '';
  } while (cursor && --pages > 0);
  return { items, cursor };
}

/** @param {Report} report @param {boolean} current */
function entry(report, current) {
  const causes = new Set(report.findings.filter(stops).map((f) => causeName(f.code)));
  return h('li', {}, h('a', { id: `entry-${report.id}`, href: `#${report.id}`, 'aria-current': current && 'true' },
    h('strong', {}, nameIn(recordIn(report)) || report.id), h('span', {}, [...causes].join('; ')), h('small', {}, `${report.kiosk} · ${moment(report.submitted_at)}`)));
}
