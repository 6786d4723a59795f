import { safeFileName } from './file-name.ts';

export class Attachment {
  readonly fileName: string;
  readonly parts: Iterable<Uint8Array>;

  constructor(name: string, extension: string, parts: Iterable<Uint8Array>) {
    this.fileName = safeFileName(name) + extension;
    this.parts = parts;
  }
}
