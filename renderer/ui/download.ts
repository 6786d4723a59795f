/** The desktop app asks where to put the file, as a browser may. */
export function downloadBlob(blob: Blob, fileName: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  // The click has already resolved the address.
  URL.revokeObjectURL(href);
}
