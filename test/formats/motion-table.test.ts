import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMotionTable } from '../../core/formats/motion-table.ts';
import { previewTable } from '../../core/formats/table.ts';
import { expectToSurviveDamage } from './damage.ts';

const read = (text: string) => readMotionTable(Buffer.from(text), 'm.csv', 'time', ['x']);

test.each([
  ['commas', 'time,x\n0,1.5\n0.5,-2\n'],
  ['semicolons and decimal commas', 'time;x\r\n0;1,5\r\n0,5;-2\r\n'],
  ['tabs', 'time\tx\n0\t1.5\n0.5\t-2'],
  ['aligned spaces', '  time    x\n  0     1.5\n  0.5    -2'],
  ['a title and blank rows', 'Run 3, left arm\n\ntime,x\n0,1.5\n,\n0.5,-2\n\n'],
  ['quotes, capitals and other columns', '"note", X ,Time\n"a, b","1.5",0\nc,-2e0,.5'],
  ["NumPy's header", '# time,x\n0,1.5\n0.5,-2'],
  ["NumPy's header over spaces", '# time x\n0 1.5\n0.5 -2'],
  ['a header of commas over spaces', '# time, x\n0 1.5\n0.5 -2'],
  ['a header of bare commas over spaces', '# time,x\n0 1.5\n0.5 -2'],
  ['a header of spaces over commas', '# time x\n0,1.5\n0.5,-2'],
  ['a comment mark in a cell of its own', '#\ttime\tx\n0\t1.5\n0.5\t-2'],
  ["MATLAB's header", '% time x\n0 1.5\n0.5 -2'],
  ['units apart from their names', '# time [ms] x [m] y [m]\n0 1.5 9\n500 -2 9'],
  ['a title that has the names too', '# x against time\n# time x\n0 1.5\n0.5 -2'],
  ['a column named #', '# time x\n1 0 1.5\n2 0.5 -2'],
  ['a column named #, and commas', '#,time,x,note\n1,0,1.5,\n2,0.5,-2,'],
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
  ['time,x\n0,1\n1,1\n0.5,2', 'line 4: time must increase'],
  ['# time x\n0.0 1 7\n0.5 2 7', 'line 2: 3 cells under a header of 2'],
  ['time,x\n0,1,5', 'line 2: 3 cells under a header of 2'],
  ['time,x\n0.5,"1,234"', 'line 2, column x: "1,234" has a comma'],
  ['time,x\n0,"1', 'line 2: a quotation mark'],
  ['time,x\n', 'the table has no rows'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`m.csv: ${message}`);
});

test('warns where spaces may have parted a name', () => {
  expect(read('time stamp x y\n0 1 2\n0.5 1 2').warnings).toMatchObject([
    { kind: 'uneven-header' },
  ]);
});

test('keeps the first of the rows that share a time, and counts the others', () => {
  const { times, values, warnings } = read('time,x\n0,1\n0,2\n1,3\n1,4\n1,5');
  expect([[...times], values]).toEqual([
    [0, 1],
    [[1], [3]],
  ]);
  expect(warnings[0].message).toMatch(/line 3 repeats .* 2 more of its 5 rows/);
});

test('gaps become NaN where they are allowed, but never in the time', () => {
  const readGaps = (text: string) =>
    readMotionTable(Buffer.from(text), 'm.csv', 'time', [{ column: 'x', allows: 'gaps' }]);
  expect(readGaps('time,x\n0,\n0.1,NaN\n0.35,2').values).toEqual([[NaN], [NaN], [2]]);
  expect(() => readGaps('time,x\n0,1\n,2')).toThrow('column time: the value is missing');
  expect(() => readGaps('time,x\n0,1\n1,inf')).toThrow('not a finite number');
});

test('a space in a header matches an underscore', () => {
  const bytes = Buffer.from('Time,Left X\n0,7');
  expect(readMotionTable(bytes, 'm.csv', 'time', ['left_x']).values).toEqual([[7]]);
});

test('refuses times in milliseconds', () => {
  const rows = Array.from({ length: 30 }, (_, row) => `${10 * row},0`);
  expect(() => read(['time,x', ...rows].join('\n'))).toThrow('Give the time in seconds');
});

test.each([
  ['a row of units', 'Take 1\ntime,left_x\n(ms),m\n0,1\n500,2'],
  ['units in the names', 'Time [ns],Left.X (m)\n1700000000000000000,1\n1700000000500000000,2'],
  ['merged cells above', 'time,right,,left,\n,x,y,y,x\n0,9,9,9,1\n0.5,9,9,9,2'],
  ['a stack of headers', ',Body\n,Left\n,Position\nTime (Seconds),X\n0,1\n0.5,2'],
  ['dates', 'time,left_x\n2024-02-29T23:59:59.75Z,1\n2024-03-01 00:00:00.25Z,2'],
])('reads a log with %s', (_, text) => {
  const { times, values } = readMotionTable(Buffer.from(text), 'm.csv', 'time', ['left_x']);
  expect(values).toEqual([[1], [2]]);
  expect(times[1]).toBeCloseTo(0.5, 6);
});

test('a time column may count frames, but may not contradict its header', () => {
  const timesIn = (header: string) =>
    readMotionTable(Buffer.from(`${header},x\n7,0\n8,0`), 'm.csv', 0, [1], 0.01).times;
  expect(timesIn('frame')[1]).toBe(0.01);
  expect(() => timesIn('t (ms)')).toThrow('is in ms');
});

test('any numbers come back, whatever separates them', () => {
  const numbers = fc.array(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(numbers, fc.constantFrom(',', ';', '\t'), (values, mark) => {
      const text = [['time', 'x'], ...values.map((value, at) => [at / 8, value])]
        .map((row) => row.join(mark))
        .join('\n');
      expect(read(mark === ';' ? text.replaceAll('.', ',') : text).values.flat()).toEqual(values);
    }),
  );
});

test('a damaged table gives finite numbers or a message', () => {
  expectToSurviveDamage(Buffer.from('Run 1\ntime,x\ns,m\n0,1.5\n0.5,"2"\n1,3\n'), (bytes) => {
    expect(previewTable(bytes, 'm.csv').columns.length).toBeGreaterThan(0);
    expect(
      readMotionTable(bytes, 'm.csv', 'time', ['x']).values.flat().every(Number.isFinite),
    ).toBe(true);
  });
});
