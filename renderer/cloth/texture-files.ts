import { MAX_FILE_BYTES } from '../../core/formats/text.ts';
import { service } from '../project/service.ts';
import { readFiles } from '../ui/choose-files.ts';

/** Stores a mesh's material libraries and images beside it, where it finds them by their names. */
export async function addTextureFiles(files: readonly File[], meshPath: string): Promise<void> {
  const folder = meshPath.replace(/[^\\/]*$/, '');
  for (const file of files) {
    const [bytes] = await readFiles([file], MAX_FILE_BYTES);
    await service.upload('addFile', { fileName: folder + file.name }, bytes);
  }
}
