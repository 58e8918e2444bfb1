/**
 * @typedef {Node | string | false | null | undefined} Leaf
 * @typedef {Leaf | (Leaf | Leaf[])[]} Child
 * @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * Makes an element. A string among the children is always text. An attribute named onEVENT is a listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (name.startsWith('--')) element.style.setProperty(name, String(value));
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(2).filter((child) => typeof child === 'string' || child instanceof Node));
}

/**
 * Fills an element unless it already reads the same, so that a live region does not repeat itself and focus is not lost.
 * @param {Element} element @param {Child[]} children
 */
export function refill(element, ...children) {
  const fresh = element.cloneNode();
  fill(/** @type {Element} */ (fresh), ...children);
  if (!fresh.isEqualNode(element)) element.replaceChildren(...fresh.childNodes);
}

/** @param {Child} label @param {(event: Event) => unknown} onclick @param {Attributes} attributes */
export function button(label, onclick, attributes = {}) {
  return h('button', { type: 'button', onclick, ...attributes }, label);
}

/** @param {string} label @param {HTMLElement} control It needs an ID. @param {Child[]} more */
export function labelled(label, control, ...more) {
  return h('div', { class: 'field' }, h('label', { for: control.id }, label), control, ...more);
}

/** A checkbox or a radio button inside its label. @param {string} label @param {Attributes} attributes */
export function choice(label, attributes) {
  return h('label', { class: 'choice' }, h('input', attributes), h('span', {}, label));
}

/** Returns the values of the ticked boxes inside an element. @param {Element} group */
export function ticked(group) {
  return [...group.querySelectorAll('input')].filter((box) => box.checked).map((box) => box.value);
}

/** @param {Record<string, string>} options Labels by value. @param {Attributes} attributes */
export function select(options, attributes) {
  const blankFirst = Object.entries(options).sort(([a], [b]) => Number(b === '') - Number(a === ''));
  return h('select', attributes, blankFirst.map(([value, label]) => h('option', { value }, label)));
}

/** @param {'error' | 'review' | 'warning' | 'good'} tone @param {Child[]} children */
export function notice(tone, ...children) {
  return h('div', { class: `notice ${tone}` }, ...children);
}

/** @param {string} label @param {Child[]} headings @param {HTMLTableRowElement[]} rows */
export function table(label, headings, rows) {
  return h('div', { class: 'scroller', role: 'region', tabindex: 0, 'aria-label': label },
    h('table', {}, h('thead', {}, h('tr', {}, headings.map((text) => h('th', { scope: 'col' }, text)))), h('tbody', {}, rows)));
}

/**
 * Shows the first of the files that the browser can decode, or else the description.
 * @param {(Blob | undefined)[]} files @param {string} description
 * @returns {HTMLElement}
 */
export function image(files, description) {
  const [file, ...others] = files.filter((f) => f !== undefined);
  if (!file) return h('span', { class: 'no-picture' }, description);
  const src = URL.createObjectURL(file);
  const img = h('img', { src, alt: description, onload: () => URL.revokeObjectURL(src) });
  img.addEventListener('error', () => {
    URL.revokeObjectURL(src);
    img.replaceWith(image(others, description));
  });
  return img;
}

/** Opens a modal dialog, which is removed when it closes. @param {string} title @param {Child[]} children */
export function dialog(title, ...children) {
  const box = h('dialog', { 'aria-label': title }, h('h2', {}, title), ...children);
  box.addEventListener('close', () => box.remove());
  document.body.append(box);
  box.showModal();
  return box;
}
