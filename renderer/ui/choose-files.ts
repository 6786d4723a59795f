/** Shows the system's file dialog, for any number of files. Resolves to none if the user cancels. */
export function chooseFiles(extensions: readonly string[]): Promise<File[]> {
  const input = document.createElement('input');
  Object.assign(input, { type: 'file', multiple: true, accept: extensions.join() });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export function hasExtension({ name }: Pick<File, 'name'>, extensions: readonly string[]): boolean {
  return extensions.some((extension) => name.toLowerCase().endsWith(extension));
}

/** Refuses a file that is too large before reading any of it. */
export async function readFiles(
  files: readonly File[],
  mostBytes: number,
): Promise<Uint8Array<ArrayBuffer>[]> {
  if (files.reduce((sum, { size }) => sum + size, 0) > mostBytes) {
    const what = files.length > 1 ? 'these files are' : 'the file is';
    throw new Error(`${files[0].name}: ${what} larger than ${mostBytes / 2 ** 20} MiB.`);
  }
  return Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
}
