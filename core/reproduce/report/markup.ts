import { scoreText } from '../../metrics/score-text.ts';

/** HTML or SVG that is safe to put in a page as it is. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Markup | string | number | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every value stays text, unless it is itself Markup. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, at) => text + render(values[at - 1]) + part));
}

export function figure(picture: Content, caption: Content): Markup {
  return markup`<figure>${picture}<figcaption>${caption}</figcaption></figure>`;
}

export function gallery(figures: Content): Markup {
  return markup`<div class="gallery">${figures}</div>`;
}

/** Each group of rows is ruled off. The first `textColumns` are words, and the rest are numbers. */
export function table(
  headings: readonly Content[],
  groups: readonly (readonly (readonly Content[])[])[],
  textColumns: number = 1,
): Markup {
  const kind = (at: number): string => (at < textColumns ? 'words' : 'number');
  const head = headings.map((heading, at) => markup`<th class="${kind(at)}">${heading}</th>`);
  const row = (cells: readonly Content[]): Markup =>
    markup`<tr>${cells.map((cell, at) => markup`<td class="${kind(at)}">${cell}</td>`)}</tr>\n`;
  const bodies = groups.map((rows) => markup`<tbody>${rows.map(row)}</tbody>`);
  return markup`<div class="scrolls"><table><thead><tr>${head}</tr></thead>${bodies}</table></div>`;
}

/** To three significant figures. */
export function figures(value: number | null): string {
  if (value === null) return '';
  if (Math.abs(value) >= 1e6) return scoreText(value);
  return value.toLocaleString('en', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}
