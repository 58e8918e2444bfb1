// Each kiosk against the rest.

import { h, notice, table } from '../lib/dom.js';
import { causeName } from '../lib/names.js';
import { duration, number, percent, t } from '../lib/text.js';
import { causeColumns } from '../lib/tuning.js';
import { standsOut } from './figures.js';
import { bar } from './totals.js';

/** @import { Kiosk, Rate } from './figures.js' */

/** @type {[RegExp, string][]} What to look at on the spot, by the cause that stands out. */
const remedies = [
  [/^finger\.(low_quality|too_dry|too_wet|few_minutiae|blank|small_area)$/, t('Clean the scanner and check its glass.', 'Limpe o leitor e confira o vidro.')],
  [/^finger\.resolution$|^face\.compression$|^file\./, t('Check the settings of the capture program.', 'Confira a configuração do programa de captura.')],
  [/^face\.(underexposed|overexposed|lighting|colour|glare|red_eye)$/, t('Check the lamps.', 'Confira a iluminação.')],
  [/^face\.(blur|too_small|framing|pitch|roll)$/, t('Check the camera’s lens and position.', 'Confira a lente e a posição da câmera.')],
  [/^face\.background$/, t('Check the backdrop.', 'Confira o fundo.')],
];

/** @param {Kiosk[]} kiosks */
export function alerts(kiosks) {
  /** @param {string} what @param {Rate} rate */
  const against = (what, { share, others = 0 }) =>
    t(`${what}: ${percent(share)}, against ${percent(others)} elsewhere.`, `${what}: ${percent(share)}, contra ${percent(others)} nos demais.`);
  const odd = kiosks.filter(standsOut).map((kiosk) => {
    const high = [...kiosk.causes].filter(([, rate]) => rate.high);
    const facts = high.length > 0 ? high.map(([code, rate]) => against(causeName(code), rate)) : [against(t('Rejected', 'Rejeitados'), kiosk.rejected)];
    const advice = remedies.filter(([codes]) => high.some(([code]) => codes.test(code))).map(([, text]) => text);
    return notice('error', h('strong', {}, [kiosk.name, advice.join(' ')].filter(Boolean).join(' · ')), facts.join(' '));
  });
  return h('div', { id: 'alerts', class: 'alerts' },
    odd.length > 0 ? odd : kiosks.length > 1 && notice('good', t('No kiosk stands out from the rest.', 'Nenhum posto destoa dos demais.')));
}

/** @param {Rate} rate */
function figure({ share, high }) {
  return [percent(share), high && h('span', { role: 'img', 'aria-label': t('stands out', 'destoa') }, ' ▲')];
}

/** @param {Kiosk[]} kiosks */
export function kioskTable(kiosks) {
  const headings = [t('Kiosk', 'Posto'), t('Verdicts', 'Resultados'), t('Rejected', 'Rejeitados'), t('Elsewhere', 'Nos demais'), t('To review', 'Para revisão'), t('Mean wait', 'Espera média')];
  const worst = Math.max(...kiosks.map((k) => k.rejected.share)) || 1;
  return h('div', { id: 'kiosks', class: 'figures' }, table(t('Verdicts by kiosk', 'Resultados por posto'), headings, kiosks.map(({ name, verdicts, rejected, review, meanWait }) =>
    h('tr', {}, h('th', { scope: 'row' }, name), h('td', {}, number(verdicts)),
      h('td', {}, h('div', { class: `gauge ${rejected.high ? 'high' : ''}` }, bar(rejected.share / worst), h('span', {}, figure(rejected)))),
      h('td', {}, rejected.others === undefined ? '–' : percent(rejected.others)), h('td', {}, percent(review.share)), h('td', {}, duration(meanWait))))));
}

/** The commonest causes, and any other on which a kiosk stands out. @param {Kiosk[]} kiosks @param {string[]} codes */
export function causeTable(kiosks, codes) {
  const shown = codes.filter((code, i) => i < causeColumns || kiosks.some((k) => k.causes.get(code)?.high));
  const rows = kiosks.map((kiosk) => h('tr', {}, h('th', { scope: 'row' }, kiosk.name), shown.map((code) => {
    const rate = kiosk.causes.get(code);
    return rate?.count ? h('td', { class: rate.high ? 'heat high' : 'heat', '--share': rate.share }, figure(rate)) : h('td', {}, '–');
  })));
  return [
    h('p', { class: 'hint' }, t('The share of each kiosk’s verdicts that had the cause. ▲ marks one far above the other kiosks’, and not by chance.',
      'A parcela dos resultados de cada posto que teve a causa. ▲ marca a que está muito acima da dos demais, e não por acaso.')),
    h('div', { id: 'causes', class: 'figures' }, table(t('Causes by kiosk', 'Causas por posto'), [t('Kiosk', 'Posto'), ...shown.map(causeName)], rows)),
  ];
}
