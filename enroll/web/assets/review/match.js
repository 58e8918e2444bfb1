import { enrollmentPath, json, problemOf } from '../lib/api.js';
import { fill, h, labelled, notice, select, table } from '../lib/dom.js';
import { badge } from '../lib/findings.js';
import { slotName, slotsOf } from '../lib/names.js';
import { readable, recordIn } from '../lib/record.js';
import { moment, t } from '../lib/text.js';

/** @import { Match, Report } from '../lib/types.js' */
/** @import { Pictures } from './pictures.js' */

const compared = ['cpf', 'full_name', 'birth_date', 'birthplace/municipality_code', 'filiation/0/name', 'filiation/1/name'];
const sides = [t('This enrollment', 'Este cadastro'), t('The earlier one', 'O cadastro anterior')];

/** An enrollment beside one that it conflicts with. @param {Report} report @param {Match} match @param {Pictures} pictures */
export function matchView(report, match, pictures) {
  const element = h('div', { class: 'stack match' });
  json(enrollmentPath(match.id)).then(
    (other) => fill(element, other.status === 'erased'
      ? notice('warning', t('The earlier enrollment has since been erased.', 'O cadastro anterior já foi eliminado.'))
      : [sideBySide([report, other], match.id, pictures), differences([report, other])]),
    (error) => fill(element, notice('error', problemOf(error).message)));
  return element;
}

/** @param {Report[]} pair @param {string} id @param {Pictures} pictures */
function sideBySide(pair, id, pictures) {
  const shared = slotsOf(pair[0]).filter((slot) => slot.startsWith('finger-') && slot in pair[1].captures);
  const prints = pair.map(() => h('div'));
  const show = (/** @type {string} */ slot) => pair.forEach((report, i) => fill(prints[i], pictures.frame(report, slot, 'annotated')));
  if (shared.length > 0) show(shared[0]);
  const finger = select(Object.fromEntries(shared.map((slot) => [slot, slotName(slot)])), { id: `compare-${id}`, onchange: (event) => show(event.target.value) });
  return h('div', { class: 'stack' },
    h('div', { class: 'pair' }, pair.map((report, i) => h('figure', {},
      h('figcaption', {}, i === 0 ? h('strong', {}, sides[i]) : h('a', { href: `#${report.id}` }, sides[i]), badge(report.status)),
      h('div', { class: 'pair' }, pictures.frame(report, 'face', 'delivered'), prints[i])))),
    shared.length > 0 && h('div', { class: 'inline' }, labelled(t('Finger shown', 'Dedo exibido'), finger)));
}

/** @param {Report[]} pair */
function differences(pair) {
  const records = pair.map((report) => readable(recordIn(report)));
  const rows = compared.flatMap((key) => {
    const found = records.map((record) => record.find((row) => row.key === key));
    const label = (found[0] ?? found[1])?.label;
    const differs = found[0] && found[1] && found[0].value !== found[1].value;
    return label ? h('tr', { class: differs && 'differs' },
      h('th', { scope: 'row' }, label, differs && h('small', {}, ` (${t('differs', 'difere')})`)), found.map((row) => h('td', {}, row?.value ?? '–'))) : [];
  });
  const sent = h('tr', {}, h('th', { scope: 'row' }, t('Sent', 'Envio')), pair.map((report) => h('td', {}, `${report.kiosk}, ${moment(report.submitted_at)}`)));
  return table(t('The two records', 'Os dois cadastros'), [t('Item', 'Item'), ...sides], [...rows, sent]);
}
