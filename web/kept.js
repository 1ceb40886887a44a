// Keeps the user's files in this browser, and for as long as the page lasts where it cannot.
// See src/app/state/upload/shelf.rs.

/** A later release that changes what is stored raises this, and converts in `onupgradeneeded`. */
const VERSION = 1;
/** Several copies of the app may share an origin. */
const NAME = `trendlens ${new URL("../", import.meta.url).pathname} files`;
const PATIENCE_MS = 5000;

/** @typedef {Record<string, Record<string, string>>} Choices How a file is read, for each purpose. */
/** @typedef {{name: string, blob: Blob, choices: Choices, isStored: boolean}} Kept */

/** @type {Map<string, Kept>} */
const files = new Map();
/** @type {Map<string, string[]>} */
const inUse = new Map();
/** @type {Promise<unknown> | undefined} */
let lastStep;

/** @returns {Promise<IDBDatabase>} */
const openDatabase = () =>
  new Promise((resolve, reject) => {
    const request = indexedDB.open(NAME, VERSION);
    // Apart, so that a new choice does not write a large file again.
    request.onupgradeneeded = () => ["blobs", "choices"].forEach((store) => request.result.createObjectStore(store));
    request.onsuccess = () => resolve(request.result);
    request.onerror = reject;
    // Some browsers never answer.
    setTimeout(reject, PATIENCE_MS);
  });

/**
 * Whether a transaction went through. It does not if storage is refused, full, or of a later version.
 * @param {IDBTransactionMode} mode
 * @param {(blobs: IDBObjectStore, choices: IDBObjectStore) => void} work
 */
async function transact(mode, work) {
  let database;
  try {
    database = await openDatabase();
    const transaction = database.transaction(["blobs", "choices"], mode);
    work(transaction.objectStore("blobs"), transaction.objectStore("choices"));
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
    return true;
  } catch {
    return false;
  } finally {
    database?.close();
  }
}

const load = () =>
  transact("readonly", (blobs, allChoices) => {
    const walk = blobs.openCursor();
    walk.onsuccess = () => {
      if (!walk.result) return;
      const [name, blob] = [String(walk.result.key), walk.result.value];
      const choices = allChoices.get(name);
      choices.onsuccess = () => files.set(name, { name, blob, choices: choices.result ?? {}, isStored: true });
      walk.result.continue();
    };
  });

/** @param {string} name */
const erase = (name) => transact("readwrite", (...stores) => stores.forEach((store) => store.delete(name)));

/** Takes a step after all earlier ones, and then lists the files. @param {() => unknown} step */
async function inTurn(step) {
  await (lastStep = (lastStep ?? load()).then(step));
  return [...files.values()].sort((a, b) => a.name.localeCompare(b.name));
}

export const listFiles = () => inTurn(() => {});

/** @param {string} name @param {Blob} blob @param {string} purpose @param {Choices[string]} chosen */
export const keepFile = (name, blob, purpose, chosen) =>
  inTurn(async () => {
    const before = files.get(name);
    const isSame = before?.blob === blob;
    const choices = { ...(isSame ? before.choices : {}), [purpose]: chosen };
    const isStored = await transact("readwrite", (blobs, allChoices) => {
      allChoices.put(choices, name);
      // Another tab may have removed it.
      const count = blobs.count(name);
      count.onsuccess = () => (isSame && count.result > 0) || blobs.put(blob, name);
    });
    // An older file of this name must not come back in its place.
    if (!isStored) await erase(name);
    files.set(name, { name, blob, choices, isStored });
  });

/** @param {string} name */
export const removeFile = (name) =>
  inTurn(async () => {
    if (!files.get(name)?.isStored || (await erase(name))) files.delete(name);
  });

/** Each tab has its own, so that a link from elsewhere never opens a file unasked. @param {string} purpose */
export function namesInUse(purpose) {
  try {
    return inUse.get(purpose) ?? [...JSON.parse(sessionStorage.getItem(`${NAME} ${VERSION} ${purpose}`) ?? "[]")];
  } catch {
    return [];
  }
}

/** @param {string} purpose @param {string[]} names */
export function setNamesInUse(purpose, names) {
  inUse.set(purpose, names);
  try {
    sessionStorage.setItem(`${NAME} ${VERSION} ${purpose}`, JSON.stringify(names));
  } catch {
    // They then last as long as the page.
  }
}
