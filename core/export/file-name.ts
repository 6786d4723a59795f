const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
/** At four bytes each, these still leave room for an extension in a 255-byte name. */
const MAX_CHARACTERS = 56;

/** A user's name for something as the stem of a file name, on any system. It never holds a path. */
export function safeFileName(name: string): string {
  const plain = name.toWellFormed().replace(/[\p{Cc}\p{Bidi_Control}/\\:*?"<>|]+/gu, '-');
  const short = Array.from(plain.replace(/^[\s.-]+/, '')).slice(0, MAX_CHARACTERS);
  const stem = short.join('').replace(/[\s.]+$/, '');
  return stem.replace(WINDOWS_DEVICE, '$1-') || 'Untitled';
}
