import { button, choice, dialog, fill, h } from '../lib/dom.js';
import { badge, findingList, findingsOn, verdictOf } from '../lib/findings.js';
import { slotName, slotsOf } from '../lib/names.js';
import { number, t } from '../lib/text.js';

/** @import { Report } from '../lib/types.js' */
/** @import { Pictures } from './pictures.js' */

const pictureless = ['record', 'student', 'transaction'];

/** @type {Record<string, string>} */
const legends = {
  face: t('Green: landmarks. Blue: the crop and ICAO’s guides. Red or orange: the part at fault.',
    'Verde: pontos do rosto. Azul: o recorte e as guias da OACI. Vermelho ou laranja: a parte com problema.'),
  finger: t('Green: clear ridges; yellow: weak; orange: lost. Circles are ridge endings, and squares bifurcations.',
    'Verde: cristas nítidas; amarelo: fracas; laranja: perdidas. Círculos são terminações, e quadrados, bifurcações.'),
};

/** Every capture with its annotation, those at fault first. @param {Report} report @param {Pictures} pictures */
export function capturesView(report, pictures) {
  const verdict = (/** @type {string} */ slot) => verdictOf(findingsOn(report, slot));
  const slots = slotsOf(report).filter((slot) => !pictureless.includes(slot))
    .sort((a, b) => Number(verdict(a) === 'accepted') - Number(verdict(b) === 'accepted'));
  return slots.length > 0 && h('div', { id: 'captures', class: 'captures' }, slots.map((slot) =>
    button([pictures.frame(report, slot, 'annotated'), h('span', {}, slotName(slot)), badge(verdict(slot))],
      () => enlarge(report, slot, pictures), { 'data-slot': slot, 'aria-haspopup': 'dialog' })));
}

/** @param {Report} report @param {string} slot @param {Pictures} pictures */
function enlarge(report, slot, pictures) {
  const { measures, not_assessed: skipped } = report.captures[slot];
  const legend = legends[slot.split('-')[0]];
  const picture = h('div', {}, pictures.frame(report, slot, 'annotated'));
  const box = dialog(slotName(slot), h('div', { class: 'split enlarged' }, picture,
    h('div', { class: 'stack' },
      legend && choice(t('Show the annotation', 'Mostrar as marcações'), { id: 'annotation', type: 'checkbox', checked: true,
        onchange: (event) => fill(picture, pictures.frame(report, slot, event.target.checked ? 'annotated' : 'delivered')) }),
      legend && h('p', { class: 'hint' }, legend),
      findingList(findingsOn(report, slot), 'reviewer'),
      skipped.length > 0 && h('p', { class: 'hint' }, `${t('Not assessed', 'Não avaliado')}: ${skipped.join(', ')}`),
      h('details', {}, h('summary', {}, t('Measures', 'Medidas')),
        h('dl', { class: 'facts' }, Object.entries(measures).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, number(value, 3)))))))),
  h('div', { class: 'actions footer' }, button(t('Close', 'Fechar'), () => box.close(), { id: 'close' })));
  box.classList.add('wide');
}
