import { problemOf } from './api.js';
import { fill, h, labelled } from './dom.js';
import { fold, t } from './text.js';

/** An enrollment's ID is base 32, so one read from paper can have these digits only in place of letters. */
const misread = /** @type {Record<string, string>} */ ({ 0: 'o', 1: 'l', 8: 'b' });

/** @param {string} typed */
export function readID(typed) {
  return fold(typed).replace(/[018]/g, (digit) => misread[digit]);
}

/** Shows an ID in groups that can be read aloud; it is copied without the gaps. @param {string} id */
export function shownID(id) {
  return h('code', { class: 'id' }, id.match(/.{1,4}/g)?.map((group) => h('span', {}, group)));
}

/** A form that asks for an enrollment's ID, and shows the Problem if open throws one. @param {(id: string) => Promise<unknown>} open */
export function lookUpForm(open) {
  const input = h('input', { id: 'look-up', required: true, autocomplete: 'off', autocapitalize: 'none', spellcheck: 'false', 'aria-describedby': 'look-up-error' });
  const error = h('p', { id: 'look-up-error', class: 'complaint', role: 'alert' });
  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    const id = readID(input.value);
    fill(error, !id && t('Type the ID’s letters and digits.', 'Digite as letras e os números do protocolo.'));
    if (id) await open(id).catch((cause) => fill(error, problemOf(cause).message));
  }
  return h('form', { class: 'look-up', onsubmit }, labelled(t('Enrollment ID', 'Protocolo'), input), h('button', {}, t('Open', 'Abrir')), error);
}
