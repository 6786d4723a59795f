import { expect, test } from 'vitest';
import { readMotionTable } from '../../core/formats/motion-table.ts';

const read = (text: string) => readMotionTable(Buffer.from(text), 'm.csv', 'time', ['x']);

test.each([
  ['commas', 'time,x\n0,1.5\n0.5,-2\n'],
  ['semicolons and decimal commas', 'time;x\r\n0;1,5\r\n0,5;-2\r\n'],
  ['tabs', 'time\tx\n0\t1.5\n0.5\t-2'],
  ['aligned spaces', '  time    x\n  0     1.5\n  0.5    -2'],
  ['a title and blank rows', 'Run 3, left arm\n\ntime,x\n0,1.5\n,\n0.5,-2\n\n'],
  ['quotes, capitals and other columns', '"note", X ,Time\n"a, b","1.5",0\nc,-2e0,.5'],
  ["NumPy's header", '# time,x\n0,1.5\n0.5,-2'],
  ['comments', 'time,x\n0,1.5\n# paused, then resumed\n#again\n0.5,-2'],
  ['epoch times', 'time,x\n1700000000,1.5\n1700000000.5,-2'],
])('reads a table with %s', (_, text) => {
  expect(read(text)).toMatchObject({ times: Float64Array.of(0, 0.5), values: [[1.5], [-2]] });
});

test.each(['0,7\n1,8', 't,x\n0,7\n1,8'])('reads %j by index', (text) => {
  expect(readMotionTable(Buffer.from(text), 'm.csv', 0, [1]).values).toEqual([[7], [8]]);
});

test.each([
  ['time,x\n0,1\n\n1,NaN', 'line 4, column x: "NaN" is not a finite number'],
  ['time,x\n0,1\n1', 'line 3, column x: the value is missing'],
  ['time,x\n#DIV/0!,1\n1,2', 'line 2, column time: "#DIV/0!" is not a finite number'],
  ['time,y\n0,1', 'line 1: no column "x" among "time", "y"'],
  ['time,x,x\n0,1,2', 'line 1: two columns are named "x"'],
  ['time,x\n0,1\n1,1\n1,2', 'line 4: time must increase'],
  ['time,x\n0,1,5', 'line 2: 3 cells under a header of 2'],
  ['time,x\n0.5,"1,234"', 'line 2, column x: "1,234" has a comma'],
  ['time,x\n0,"1', 'line 2: a quotation mark'],
  ['time,x\n', 'the table has no rows'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`m.csv: ${message}`);
});

test('a space in a header matches an underscore', () => {
  const bytes = Buffer.from('Time,Left X\n0,7');
  expect(readMotionTable(bytes, 'm.csv', 'time', ['left_x']).values).toEqual([[7]]);
});

test('refuses times in milliseconds', () => {
  const rows = Array.from({ length: 30 }, (_, row) => `${10 * row},0`);
  expect(() => read(['time,x', ...rows].join('\n'))).toThrow('Give the time in seconds');
});
