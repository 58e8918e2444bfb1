const store = 'draft';

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** One kiosk's corner of IndexedDB. A failure never stops the work: it is reported, and the page goes on from memory. */
export class Shelf {
  /** @param {IDBDatabase | undefined} database @param {() => void} onFailure */
  constructor(database, onFailure) {
    this.database = database;
    this.onFailure = onFailure;
  }

  /** @param {string} kiosk @param {() => void} onFailure */
  static async open(kiosk, onFailure) {
    try {
      const opening = indexedDB.open(`ficha kiosk ${kiosk}`, 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(store);
      return new Shelf(await outcome(opening), onFailure);
    } catch {
      return new Shelf(undefined, onFailure);
    }
  }

  /** @returns {Promise<Map<string, any>>} */
  async readAll() {
    const all = new Map();
    await this.#transact(async (objects) => {
      const [keys, values] = await Promise.all([outcome(objects.getAllKeys()), outcome(objects.getAll())]);
      keys.forEach((key, i) => all.set(key, values[i]));
    });
    return all;
  }

  /** Stores all the entries or none. An undefined value deletes its key. @param {Map<string, unknown>} entries */
  write(entries) {
    return this.#transact((objects) => entries.forEach((value, key) => value === undefined ? objects.delete(key) : objects.put(value, key)));
  }

  clear() {
    return this.#transact((objects) => objects.clear());
  }

  /** @param {(objects: IDBObjectStore) => unknown} work @returns {Promise<boolean>} Whether it was committed. */
  async #transact(work) {
    try {
      if (!this.database) throw new Error('no IndexedDB');
      const transaction = this.database.transaction(store, 'readwrite');
      const ended = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
      const working = work(transaction.objectStore(store));
      transaction.commit(); // Without this, a reload could come before the commit.
      await Promise.all([working, ended]);
      return true;
    } catch {
      this.onFailure();
      return false;
    }
  }
}
