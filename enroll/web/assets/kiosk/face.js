import { pause, problemOf } from '../lib/api.js';
import { button, choice, h, notice, refill, ticked } from '../lib/dom.js';
import { stops } from '../lib/findings.js';
import { faceExceptions } from '../lib/names.js';
import { t } from '../lib/text.js';
import { advicePause, mostAdvice } from '../lib/tuning.js';
import { Camera } from './camera.js';
import { feedback, filePicker, preview } from './capture.js';
import { check, queryFor } from './checks.js';

/** @import { Draft } from './draft.js' */

/** @param {Draft} draft @param {import('./steps.js').Desk} desk @returns {import('./steps.js').View} */
export function faceStep(draft, desk) {
  const camera = new Camera();
  const viewfinder = h('div', { class: 'frame portrait viewfinder' }, camera.video, h('img', { src: '/assets/guide.svg', alt: '' }));
  const photo = preview(draft, 'portrait');
  const advice = h('div', { id: 'advice', role: 'status' });
  const verdict = feedback(draft);
  const picker = filePicker(draft, t('Choose a file', 'Escolher arquivo'), () => {
    turnOff();
    return ['face'];
  });
  const shutter = button('', () => session ? shoot() : turnOn(), { id: 'shutter', class: 'primary' });
  /** @type {AbortController | undefined} Set while the camera is wanted. */
  let session;

  async function turnOn() {
    const { signal } = session = new AbortController();
    refill(advice, notice('warning', t('Opening the camera…', 'Abrindo a câmera…')));
    update();
    if (!(await camera.open(signal, fallBack))) return;
    for (let n = 0; n < mostAdvice && !signal.aborted; n++) {
      const words = await adviceOn(draft, document.hidden ? null : await camera.photo());
      if (!signal.aborted) refill(advice, words);
      await pause(advicePause);
    }
    if (!signal.aborted) turnOff();
  }

  function turnOff() {
    session?.abort();
    session = undefined;
    refill(advice);
    update();
  }

  /** @param {string} why */
  function fallBack(why) {
    turnOff();
    refill(advice, notice('review', h('strong', { id: 'no-camera' }, why), t('Choose a file with the photo instead.', 'Escolha um arquivo com a foto.')));
    picker.button.focus();
  }

  async function shoot() {
    const file = await camera.photo();
    if (!file) return;
    draft.capture('face', file);
    turnOff();
  }

  function update() {
    const live = session !== undefined;
    viewfinder.hidden = !live;
    photo.element.hidden = verdict.element.hidden = live;
    const again = draft.state.captures.face ? t('Take another', 'Tirar outra') : t('Turn the camera on', 'Ligar a câmera');
    refill(shutter, live ? t('Take the photo', 'Tirar a foto') : again);
    photo.update('face');
    verdict.update('face');
  }

  if (!draft.state.captures.face || desk.slot === 'face') turnOn();
  const element = h('div', { class: 'split photo' }, h('div', {}, viewfinder, photo.element),
    h('div', { class: 'stack' },
      h('p', {}, t('Fit the head in the oval, with the eyes on the line. Look at the camera, with the mouth closed.',
        'Encaixe a cabeça no oval, com os olhos na linha. Olhe para a câmera, com a boca fechada.')),
      h('div', { class: 'actions' }, shutter, picker.button), picker.element,
      h('div', { class: 'answers' }, advice, verdict.element), exceptions(draft)));
  return { element, update, leave: () => session?.abort() };
}

/** Says what to do about the gravest faults of one frame. @param {Draft} draft @param {Blob | null} frame */
async function adviceOn(draft, frame) {
  if (!frame) return undefined;
  try {
    const faults = (await check(draft, queryFor(draft, 'face'), frame)).findings.filter(stops);
    if (faults.length === 0) return notice('good', h('strong', {}, t('Good. Take the photo.', 'Muito bem. Tire a foto.')));
    return faults.slice(0, 2).map((f) => h('div', { class: 'notice review', 'data-code': f.code }, h('strong', {}, f.advice), f.message));
  } catch (error) {
    await pause(problemOf(error).retryAfter);
    return notice('warning', t('There is no advice for now. The photo can still be taken.', 'Sem orientação no momento. Ainda é possível tirar a foto.'));
  }
}

/** @param {Draft} draft */
function exceptions(draft) {
  return h('fieldset', { class: 'choices', onchange: (event) => draft.change((state) => state.exceptions = ticked(event.currentTarget)) },
    h('legend', {}, t('A covering or glasses that must stay on', 'Cobertura ou óculos que não podem ser retirados')),
    Object.entries(faceExceptions).map(([value, label]) => choice(label, { type: 'checkbox', value, checked: draft.state.exceptions.includes(value) })));
}
