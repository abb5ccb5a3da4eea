/** Keeps what the labels go on. A user's model goes to IndexedDB, since local storage holds only about 5 MB. */
import { readGltf } from './gltf-file.js';
import { PRODUCTS, type ProductName } from './products.js';
import type { Subject } from './scene-context.js';
import { load, store } from './storage.js';

const [DATABASE, STORE, KEY] = ['shortest-arc', 'files', 'model'];
/** Stored in the place of a product's name when the subject is a user's model. */
const UPLOAD = 'upload';

/** Makes one request, and resolves to its result once that is written. */
async function transact<T>(mode: IDBTransactionMode, ask: (files: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = (): unknown => opening.result.createObjectStore(STORE);
    opening.onsuccess = (): void => resolve(opening.result);
    opening.onerror = (): void => reject(opening.error);
  });
  try {
    return await new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, mode);
      const request = ask(transaction.objectStore(STORE));
      transaction.oncomplete = (): void => resolve(request.result);
      transaction.onabort = (): void => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

/** Stores `subject` in place of the last. Resolves to whether the browser did so. */
export async function storeSubject(subject: Subject): Promise<boolean> {
  try {
    if (typeof subject !== 'string') {
      await transact('readwrite', (files) => files.put(subject.bytes, KEY));
      return store('product', UPLOAD);
    }
    const hadUpload = load('product') === UPLOAD;
    const isStored = store('product', subject);
    if (hadUpload) await transact('readwrite', (files) => files.delete(KEY));
    return isStored;
  } catch {
    return false;
  }
}

/** The stored subject, or the mug if there is none. A model is checked as an upload is, and may be refused with a reason. */
export async function loadSubject(): Promise<Subject> {
  const name = load('product');
  if (name !== UPLOAD) return typeof name === 'string' && Object.hasOwn(PRODUCTS, name) ? (name as ProductName) : 'mug';
  const bytes: unknown = await transact('readonly', (files) => files.get(KEY)).catch(() => undefined);
  if (bytes instanceof ArrayBuffer) return readGltf(new File([bytes], KEY));
  store('product', undefined);
  throw new Error('the browser has not kept it');
}
