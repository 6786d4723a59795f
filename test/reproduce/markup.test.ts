import { expect, test } from 'vitest';
import { markup, table } from '../../core/reproduce/report/markup.ts';

test('text in a report stays text, in cells and in attributes', () => {
  const name = `<img src=x onerror="alert('&')">`;
  const page = markup`<p title="${name}">${table([name], [[[[name]]]])}</p>`.text;
  const escaped = '&#60;img src=x onerror=&#34;alert(&#39;&#38;&#39;)&#34;&#62;';
  expect(page.split(escaped)).toHaveLength(4);
  expect(page).toContain('<table>');
});
