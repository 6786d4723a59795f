/** The first of `stem-1`, `stem-2` … that none of the items has. */
export function unusedName(stem: string, items: readonly { name: string }[]): string {
  const taken = new Set(items.map(({ name }) => name));
  let number = 1;
  while (taken.has(`${stem}-${number}`)) number++;
  return `${stem}-${number}`;
}

export function nameClash(name: string, items: readonly { name: string }[]): string | undefined {
  return items.some((item) => item.name === name) ? 'That name is taken.' : undefined;
}
