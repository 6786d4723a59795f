/** The desktop app asks where to put the file, as a browser may. Unnamed, the service names it. */
export function download(href: string, fileName = ''): void {
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
}

export function downloadBlob(blob: Blob, fileName: string): void {
  const href = URL.createObjectURL(blob);
  download(href, fileName);
  // The click has already resolved the address.
  URL.revokeObjectURL(href);
}
