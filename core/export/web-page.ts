import { utf8 } from '../formats/writers/bytes.ts';
import { PAGE, SCRIPT } from './generated/viewer.ts';

/** A multiple of three, so that only the last piece of base64 has padding. */
const PIECE_BYTES = 3 * 2 ** 13;

/** One HTML file that plays a model. The user's text goes in only as base64, so it is never markup. */
export function* webPageParts(name: string, model: Uint8Array): Iterable<Uint8Array> {
  const [opening, closing] = PAGE.split('<!-- model and script -->');
  yield utf8(opening);
  for (const [id, bytes] of Object.entries({ 'name-data': utf8(name), 'model-data': model })) {
    yield utf8(`<script type="text/plain" id="${id}">`);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      yield utf8(btoa(String.fromCharCode(...bytes.subarray(at, at + PIECE_BYTES))));
    }
    yield utf8('</script>\n');
  }
  yield utf8(`<script>${SCRIPT}</script>${closing}`);
}
