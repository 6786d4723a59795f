import { safeFileName } from '../export/file-name.ts';
import type { Parts } from '../formats/writers/bytes.ts';

export class Attachment {
  readonly fileName: string;
  readonly parts: Parts;

  constructor(name: string, extension: string, parts: Parts) {
    this.fileName = safeFileName(name) + extension;
    this.parts = parts;
  }
}
