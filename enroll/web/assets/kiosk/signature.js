import { button, choice, h } from '../lib/dom.js';
import { noSignatureReasons } from '../lib/names.js';
import { t } from '../lib/text.js';
import { pad } from '../lib/tuning.js';
import { feedback, filePicker, preview } from './capture.js';

/** @import { Draft } from './draft.js' */

const slot = 'signature';

/** @param {Draft} draft @returns {import('./steps.js').View} */
export function signatureStep(draft) {
  const sheet = signaturePad((file) => draft.capture(slot, file, true));
  const chosen = preview(draft, 'pad');
  const verdict = feedback(draft);
  const picker = filePicker(draft, t('Choose a file', 'Escolher arquivo'), () => [slot]);
  const clear = button(t('Clear', 'Limpar'), () => {
    sheet.clear();
    draft.discard(slot);
  }, { id: 'clear' });
  const reasons = h('fieldset', { class: 'choices row', onchange: (event) => draft.change((state) => state.noSignature = event.target.value) },
    h('legend', { class: 'unseen' }, t('Whether the applicant signs', 'Se o requerente assina')),
    [['', t('Signs', 'Assina')], ...Object.entries(noSignatureReasons)].map(([value, label]) =>
      choice(label, { type: 'radio', name: 'no-signature', value, checked: value === draft.state.noSignature })));
  const signing = h('div', { class: 'stack' }, sheet.element, chosen.element, h('div', { class: 'actions' }, clear, picker.button), picker.element);

  const kept = draft.state.captures[slot];
  if (kept?.drawn) sheet.restore(draft.files.get(kept.stamp));

  function update() {
    const capture = draft.state.captures[slot];
    signing.hidden = draft.excused(slot);
    sheet.element.hidden = capture !== undefined && !capture.drawn;
    chosen.element.hidden = !sheet.element.hidden;
    if (sheet.element.hidden) chosen.update(slot);
    verdict.update(slot);
  }

  return { element: h('div', { class: 'stack' }, reasons, signing, verdict.element), update };
}

/** @param {(file: Blob) => void} onStroke Given the whole signature each time the pen lifts. */
function signaturePad(onStroke) {
  const canvas = h('canvas', { id: 'pad', width: pad.width, height: pad.height, role: 'img',
    'aria-label': t('Signature pad. With a keyboard, choose a file instead.', 'Área de assinatura. Com o teclado, escolha um arquivo.') });
  const ink = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  Object.assign(ink, { lineWidth: pad.pen, lineCap: 'round', lineJoin: 'round', strokeStyle: '#000', fillStyle: '#fff' });
  /** @type {{pointer: number, x: number, y: number} | undefined} Only one pointer writes, so a resting palm does not. */
  let pen;
  /** Counts strokes and clearings, so that a picture that took long to encode cannot undo a later one. */
  let edits = 0;

  /** @param {PointerEvent} event */
  function moveTo(event) {
    const box = canvas.getBoundingClientRect();
    const to = { pointer: event.pointerId, x: (event.clientX - box.left) * pad.width / box.width, y: (event.clientY - box.top) * pad.height / box.height };
    ink.beginPath();
    ink.moveTo(pen?.x ?? to.x - 0.1, pen?.y ?? to.y);
    ink.lineTo(to.x, to.y);
    ink.stroke();
    pen = to;
  }

  canvas.addEventListener('pointerdown', (event) => {
    if (pen || event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    moveTo(event);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (pen?.pointer === event.pointerId) [...event.getCoalescedEvents?.() ?? [], event].forEach(moveTo);
  });
  canvas.addEventListener('lostpointercapture', (event) => {
    if (pen?.pointer !== event.pointerId) return;
    pen = undefined;
    const edit = ++edits;
    canvas.toBlob((file) => file && edit === edits && onStroke(file));
  });

  function clear() {
    edits++;
    ink.fillRect(0, 0, pad.width, pad.height);
  }

  /** @param {Blob | undefined} file */
  async function restore(file) {
    if (file) ink.drawImage(await createImageBitmap(file), 0, 0);
  }

  clear();
  const element = h('div', { class: 'frame pad' }, canvas, h('span', { class: 'line', 'aria-hidden': 'true' }, t('Sign above the line', 'Assine acima da linha')));
  return { element, clear, restore };
}
