/** The items whose titles hold every typed word, those that start with the text first. */
export function searchByTitle<Item extends { readonly title: string }>(
  items: readonly Item[],
  text: string,
): Item[] {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const titleOf = ({ title }: Item): string => title.toLowerCase();
  const leads = (item: Item): number => Number(titleOf(item).startsWith(words.join(' ')));
  return items
    .filter((item) => words.every((word) => titleOf(item).includes(word)))
    .sort((a, b) => leads(b) - leads(a));
}
