// Settings and the token. Where the browser forbids storage, they last only as long as the page.

/** @typedef {'sessionStorage' | 'localStorage'} Place */

/** @template T @param {Place} place @param {(storage: Storage) => T} use */
function within(place, use) {
  try {
    return use(window[place]);
  } catch {
    return null;
  }
}

/** @param {string} name */
export function recall(name) {
  const read = (/** @type {Storage} */ storage) => storage.getItem(`ficha.${name}`);
  return within('sessionStorage', read) ?? within('localStorage', read);
}

/** @param {string} name @param {string} value @param {Place} place */
export function remember(name, value, place) {
  within(place, (storage) => storage.setItem(`ficha.${name}`, value));
}

/** @param {string} name */
export function forget(name) {
  const remove = (/** @type {Storage} */ storage) => storage.removeItem(`ficha.${name}`);
  within('sessionStorage', remove);
  within('localStorage', remove);
}
