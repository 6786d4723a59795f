import { MAX_FILE_BYTES } from '../../core/formats/text.ts';
import { service } from '../project/service.ts';

/** Stores a mesh's material libraries and images beside it, where it finds them by their names. */
export async function addTextureFiles(files: readonly File[], meshPath: string): Promise<void> {
  for (const file of files) {
    if (file.size > MAX_FILE_BYTES)
      throw new Error(`${file.name}: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB.`);
    await service.upload(
      'addFile',
      { fileName: meshPath.replace(/[^\\/]*$/, '') + file.name },
      file,
    );
  }
}
