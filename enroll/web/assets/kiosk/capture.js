// What the steps of the photo, the fingers and the signature share.

import { button, fill, h, image, notice, refill } from '../lib/dom.js';
import { findingList } from '../lib/findings.js';
import { slotName } from '../lib/names.js';
import { t } from '../lib/text.js';
import { maxUploadBytes } from '../lib/tuning.js';
import { pictureOf } from './draft.js';
import { standingOf } from './progress.js';

/** @import { Draft } from './draft.js' */

/**
 * A button that asks for files, and the place where it says why one was not taken.
 * @param {Draft} draft @param {string} label
 * @param {(files: File[]) => string[] | string} place Returns each file's slot, or a complaint.
 */
export function filePicker(draft, label, place, multiple = false) {
  const complaint = h('p', { id: 'file-complaint', class: 'complaint', role: 'alert' });
  const input = h('input', { id: 'file', type: 'file', multiple, hidden: true });
  input.addEventListener('change', async () => {
    const files = [...input.files ?? []];
    const slots = place(files);
    const complaints = typeof slots === 'string' ? [slots] : await Promise.all(files.map((file, i) => take(draft, slots[i], file)));
    input.value = '';
    fill(complaint, complaints.join(' ').trim());
  });
  return { button: button(label, () => input.click(), { id: 'choose' }), element: h('div', {}, input, complaint), complaint };
}

/** @param {Draft} draft @param {string} slot @param {File} file @returns {Promise<string>} A complaint, or nothing. */
async function take(draft, slot, file) {
  if (file.size > maxUploadBytes) {
    return t(`${file.name} is over ${maxUploadBytes >> 20} MiB. Save it smaller.`, `${file.name} passa de ${maxUploadBytes >> 20} MiB. Salve-o menor.`);
  }
  // A File is only a link to the disk, and a scanner's program writes the next finger over it.
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return t(`${file.name} could not be read. Choose it again.`, `Não foi possível ler ${file.name}. Escolha-o de novo.`);
  await draft.capture(slot, new Blob([bytes]));
  return '';
}

/** Keeps a slot's picture in a frame, and decodes it again only when it changes. @param {Draft} draft @param {string} className */
export function preview(draft, className) {
  const element = h('div', { class: `frame ${className}` });
  let shown = '';
  /** @param {string} slot */
  function update(slot) {
    const stamp = draft.excused(slot) ? undefined : draft.state.captures[slot]?.stamp;
    const files = stamp ? [draft.files.get(stamp), draft.files.get(pictureOf(stamp))] : [];
    const now = [slot, stamp, ...files.map(Boolean)].join();
    if (now === shown) return;
    shown = now;
    const description = files[0] ? slotName(slot) : t('Sent earlier', 'Enviado antes');
    fill(element, image(slot === 'face' ? files : files.reverse(), stamp ? description : t('No picture', 'Sem imagem')));
  }
  return { element, update };
}

/** A live region with what is known of a slot. @param {Draft} draft */
export function feedback(draft) {
  const element = h('div', { id: 'feedback', role: 'status' });
  /** @param {string} slot */
  function update(slot) {
    const { standing, findings } = standingOf(draft, slot);
    const failure = draft.state.captures[slot]?.check?.failure;
    refill(element,
      standing === 'unchecked' && notice('warning', failure ?? t('Checking…', 'Conferindo…')),
      standing === 'accepted' && notice('good', h('strong', {}, `${slotName(slot)}: ${t('good.', 'em ordem.')}`)),
      standing === 'rejected' && !findings.some((f) => f.severity === 'error') && notice('error', t('This was asked for again.', 'Foi pedida uma nova coleta.')),
      findingList(findings, 'counter'));
  }
  return { element, update };
}
