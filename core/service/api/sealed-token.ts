// A restarted service seals its new token with a key that it gave the pages of its last run.
const CIPHER = 'AES-GCM';
const NONCE_BYTES = 12;

/** Gives a page that has the token the key to the next run's. */
export const RESUME_KEY_PATH = '/api/resumeKey';
/** Comes with a 401, and is of no use without the key. */
export const SEALED_TOKEN_HEADER = 'selvage-sealed-token';

async function cipherKey(key: string): Promise<CryptoKey> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(key));
  return crypto.subtle.importKey('raw', digest, CIPHER, false, ['encrypt', 'decrypt']);
}

export async function sealToken(token: string, key: string): Promise<string> {
  const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
  const plain = new TextEncoder().encode(token);
  const sealed = await crypto.subtle.encrypt({ name: CIPHER, iv }, await cipherKey(key), plain);
  return btoa(String.fromCharCode(...iv, ...new Uint8Array(sealed)));
}

/** Rejects if another key sealed it. */
export async function unsealToken(sealed: string, key: string): Promise<string> {
  const bytes = Uint8Array.from(atob(sealed), (letter) => letter.charCodeAt(0));
  const cipher = { name: CIPHER, iv: bytes.slice(0, NONCE_BYTES) };
  const plain = await crypto.subtle.decrypt(cipher, await cipherKey(key), bytes.slice(NONCE_BYTES));
  return new TextDecoder().decode(plain);
}
