import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { createFromSheet } from '../../core/jobs/projects/create.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { openDatabase } from '../../core/project/database.ts';
import { MIGRATIONS } from '../../core/project/migrations.ts';
import { projectState } from '../../core/project/project-state.ts';
import { Project } from '../../core/project/project.ts';
import { openProject, sheetProjectFile, storedFrames, temporaryFolder } from './fixtures.ts';

function expectRefusedUntouched(file: string, open: () => unknown, message: RegExp): void {
  const [bytes, neighbours] = [readFileSync(file), readdirSync(path.dirname(file))];
  expect(open).toThrow(message);
  expect(readFileSync(file).equals(bytes)).toBe(true);
  expect(readdirSync(path.dirname(file))).toEqual(neighbours);
}

describe('schema versions', () => {
  test('an older file is brought forward with its contents', () => {
    const later = [...MIGRATIONS, "ALTER TABLE files ADD COLUMN note TEXT DEFAULT 'none'"];
    const database = openDatabase(sheetProjectFile(), later);
    expect(database.pragma('user_version', { simple: true })).toBe(later.length);
    expect(database.prepare('SELECT note FROM files').pluck().all()).toEqual(Array(3).fill('none'));
    database.close();
  });

  test('a migration that fails leaves the file as it was', () => {
    const file = sheetProjectFile();
    const later = [...MIGRATIONS, 'DROP TABLE files', 'DROP TABLE absent'];
    expectRefusedUntouched(file, () => openDatabase(file, later), /absent/);
  });

  test('a newer file is refused untouched', () => {
    const file = sheetProjectFile();
    openDatabase(file, [...MIGRATIONS, 'CREATE TABLE later (id)']).close();
    expectRefusedUntouched(file, () => Project.open(file), /sheet\.selvage: a newer Selvage/);
  });
});

describe('files that are no project', () => {
  test.each([
    ['text', (file: string) => writeFileSync(file, 'v 0 0 0\n'.repeat(100))],
    ['an empty file', (file: string) => writeFileSync(file, '')],
    ['another database', (file: string) => new Database(file).exec('CREATE TABLE t (a)').close()],
  ])('%s is refused untouched', (_, write) => {
    const file = path.join(temporaryFolder(), 'other.selvage');
    write(file);
    expectRefusedUntouched(file, () => Project.open(file), /not a Selvage project/);
  });

  test('a project cut short is called damaged', () => {
    const file = sheetProjectFile();
    writeFileSync(file, readFileSync(file).subarray(0, 9000));
    expectRefusedUntouched(file, () => Project.open(file), /damaged/);
  });

  test('opening a missing file does not create it', () => {
    const file = path.join(temporaryFolder(), 'missing.selvage');
    expect(() => Project.open(file)).toThrow(/no such file/);
    expect(existsSync(file)).toBe(false);
  });

  test('creating never overwrites', () => {
    const file = sheetProjectFile();
    expectRefusedUntouched(file, () => createFromSheet(file), /already exists/);
  });
});

test('a closed project copies alone', async () => {
  const file = sheetProjectFile();
  const frames = await Project.use(file, async (project) => {
    await simulate(project, ['small']);
    return storedFrames(project, 'small');
  });
  const folder = temporaryFolder();
  copyFileSync(file, path.join(folder, 'copy.selvage'));
  const copy = openProject(path.join(folder, 'copy.selvage'));
  expect(storedFrames(copy, 'small')).toEqual(frames);
  await simulate(copy, undefined);
  expect(projectState(copy).sequences.map(({ status }) => status)).toEqual(Array(3).fill('done'));
  expect(readdirSync(folder)).toEqual(['copy.selvage']);
});
