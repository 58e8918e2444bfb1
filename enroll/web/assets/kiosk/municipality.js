// A combobox that finds a municipality by any part of its name, with or without accents.

import { json } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { nameKey } from '../lib/record-fields.js';
import { fold } from '../lib/text.js';
import { mostSuggestions } from '../lib/tuning.js';

/** @typedef {{code: string, label: string, name: string, withState: string}} Municipality The last two are folded. */

/** @type {Municipality[]} */
let table = [];

export async function loadMunicipalities() {
  /** @type {[string, string, string][]} */
  const rows = await json('/assets/municipalities.json');
  table = rows.map(([code, name, uf]) => ({ code, label: `${name} (${uf})`, name: fold(name), withState: fold(name + uf) }));
}

/** Names that start with the text come first, and of those the shortest. @param {string} typed */
function suggestions(typed) {
  const text = fold(typed);
  const rank = (/** @type {Municipality} */ m) => Number(!m.withState.startsWith(text));
  return table.filter((m) => text && (m.withState.includes(text) || m.code === text))
    .sort((a, b) => rank(a) - rank(b) || a.name.length - b.name.length).slice(0, mostSuggestions);
}

/** Returns the municipality that a text names beyond doubt. @param {string} typed */
function named(typed) {
  const text = fold(typed);
  const found = table.filter((m) => [m.code, m.name, m.withState].includes(text));
  return found.length === 1 ? found[0] : undefined;
}

/**
 * @param {import('./draft.js').Draft} draft @param {string} key Where the code goes.
 * @param {HTMLInputElement} input @param {string} label
 */
export function municipalityBox(draft, key, input, label) {
  const list = h('ul', { id: `${input.id}-list`, role: 'listbox', 'aria-label': label, hidden: true, onmousedown: (event) => event.preventDefault() });
  /** @type {Municipality[]} */
  let offered = [];
  let active = 0;

  /** @param {Municipality[]} municipalities */
  function offer(municipalities, index = 0) {
    [offered, active] = [municipalities, index];
    fill(list, offered.map((m, i) => h('li', { id: `${list.id}-${i}`, role: 'option', 'aria-selected': String(i === active), onclick: () => choose(m) }, m.label)));
    list.hidden = offered.length === 0;
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute('aria-activedescendant', list.children[active]?.id ?? '');
  }

  /** @param {Municipality | undefined} m */
  function keep(m) {
    draft.change(({ values }) => Object.assign(values, { [key]: m?.code ?? '', [nameKey(key)]: input.value }));
  }

  /** @param {Municipality} m */
  function choose(m) {
    input.value = m.label;
    offer([]);
    keep(m);
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (list.hidden && step) offer(suggestions(input.value));
    else if (step) offer(offered, (active + step + offered.length) % offered.length);
    else if (!list.hidden && event.key === 'Enter') choose(offered[active]);
    else if (!list.hidden && event.key === 'Escape') offer([]);
    else return;
    event.preventDefault();
  }

  input.value = draft.state.values[nameKey(key)] ?? '';
  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list', ariaExpanded: 'false' });
  input.setAttribute('aria-controls', list.id);
  input.addEventListener('keydown', onKey);
  input.addEventListener('input', () => {
    offer(suggestions(input.value));
    keep(named(input.value));
  });
  input.addEventListener('blur', () => {
    const found = named(input.value);
    if (found && !list.hidden) choose(found);
    else offer([]);
  });
  return h('div', { class: 'combobox' }, input, list);
}
