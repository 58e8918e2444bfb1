import { button, choice, fill, h, refill } from '../lib/dom.js';
import { fingerCodes, fingerSlot, positions, slotName } from '../lib/names.js';
import { t } from '../lib/text.js';
import { feedback, filePicker, preview } from './capture.js';
import { slotsByStep, standingNames, standingOf } from './progress.js';

/** @import { Draft } from './draft.js' */

const slots = slotsByStep.fingers;
const shapes = ['thumb', 'index', 'middle', 'ring', 'little'];

/** @param {Draft} draft @param {import('./steps.js').Desk} desk @returns {import('./steps.js').View} */
export function fingersStep(draft, desk) {
  const wanting = (/** @type {string} */ slot) => ['empty', 'rejected'].includes(standingOf(draft, slot).standing);
  let chosen = desk.slot ?? slots.find(wanting) ?? slots[0];

  const fingers = positions.map((position) => {
    const slot = fingerSlot(position);
    const mark = h('span', { class: 'mark' });
    return { slot, mark, shape: shapes[(position - 1) % shapes.length], element: button([mark, h('span', {}, String(position))], () => choose(slot), { id: slot }) };
  });
  const title = h('h3', { 'aria-live': 'polite' });
  const print = preview(draft, 'print');
  const verdict = feedback(draft);
  const picker = filePicker(draft, t('Choose the print', 'Escolher a digital'), (files) => slotsFor(files, chosen), true);
  const remove = button(t('Remove', 'Remover'), () => draft.discard(chosen).then(() => picker.button.focus()), { id: 'remove' });
  const partial = h('p', { class: 'hint' }, t('If part of the finger is left, its print may be added.', 'Se restou parte do dedo, a digital dela pode ser incluída.'));
  const condition = h('fieldset', { class: 'choices', onchange: (event) => draft.change(({ codes }) => codes[chosen] = event.target.value) },
    h('legend', { class: 'unseen' }, t('Condition of the finger', 'Condição do dedo')),
    Object.entries({ '': t('Can be printed', 'Pode ser coletado'), ...fingerCodes }).map(([value, label]) => choice(label, { type: 'radio', name: 'condition', value })));
  picker.button.className = 'primary';

  /** @param {string} slot */
  function choose(slot) {
    chosen = slot;
    fill(picker.complaint);
    update();
  }

  function chooseNext() {
    const after = [...slots, ...slots].slice(slots.indexOf(chosen) + 1);
    choose(after.find((slot) => slot !== chosen && wanting(slot)) ?? after[0]);
  }

  function update() {
    const { codes, captures } = draft.state;
    for (const { slot, mark, shape, element } of fingers) {
      const { standing } = standingOf(draft, slot);
      element.className = `finger ${shape} ${standing}`;
      element.ariaPressed = String(slot === chosen);
      element.ariaLabel = [slotName(slot), fingerCodes[codes[slot]], standingNames[standing]].filter(Boolean).join(', ');
      refill(mark, standing === 'excused' && codes[slot]);
    }
    refill(title, `${slots.indexOf(chosen) + 1}. ${slotName(chosen)}`);
    for (const radio of condition.querySelectorAll('input')) radio.checked = radio.value === (codes[chosen] ?? '');
    picker.button.disabled = draft.excused(chosen);
    remove.hidden = !captures[chosen] || draft.excused(chosen);
    partial.hidden = codes[chosen] !== 'XX';
    print.update(chosen);
    verdict.update(chosen);
  }

  /** @param {string} side @param {string} name @param {typeof fingers} five */
  const hand = (side, name, five) => h('div', { class: `hand ${side}`, role: 'group', 'aria-label': name },
    five.map((finger) => finger.element), h('div', { class: 'palm', 'aria-hidden': 'true' }, name));
  const element = h('div', { class: 'split fingers' },
    h('div', { class: 'stack' },
      h('div', { class: 'hands' }, hand('left', t('Left hand', 'Mão esquerda'), fingers.slice(5).reverse()), hand('right', t('Right hand', 'Mão direita'), fingers.slice(0, 5))),
      h('p', { class: 'hint' }, t('Touch a finger, then choose its print. Files named finger-1 to finger-10 can be chosen all at once.',
        'Toque em um dedo e escolha a digital dele. Arquivos chamados finger-1 a finger-10 podem ser escolhidos de uma vez.'))),
    h('div', { class: 'stack finger-panel' }, title, h('div', { class: 'beside' }, print.element, condition), partial,
      h('div', { class: 'actions' }, picker.button, button(t('Next finger', 'Próximo dedo'), chooseNext, { id: 'next-finger' }), remove),
      picker.element, verdict.element));
  return { element, update };
}

/** One file is the chosen finger's, whatever its name; several must each name another finger. @param {File[]} files @param {string} chosen */
function slotsFor(files, chosen) {
  if (files.length === 1) return [chosen];
  const named = files.map((file) => fingerSlot(Number(file.name.match(/^(?:finger|dedo)[-_ ]?(\d+)(?:\.|$)/i)?.[1])));
  if (named.every((slot, i) => slots.includes(slot) && named.indexOf(slot) === i)) return named;
  return t('The names of these files do not say which finger each is. Choose one at a time, or name them finger-1 to finger-10.',
    'Os nomes destes arquivos não dizem de que dedo é cada um. Escolha um por vez ou chame-os de finger-1 a finger-10.');
}
