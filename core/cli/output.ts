import type { Command } from 'commander';
import { oneLine } from '../project/file-errors.ts';
import type { Project } from '../project/project.ts';
import { describeWarning, type SceneWarning } from '../scene/warnings.ts';

export interface OutputOptions {
  readonly json?: boolean;
}

/** A subcommand with the options that all of them share. */
export function addCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--json', 'print one JSON object on standard output');
}

/** A project's text must not drive the terminal. In JSON, the escapes mean the same text. */
function withoutControls(text: string): string {
  const escape = (code: string): string => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/(?![\n\t])\p{Cc}/gu, escape);
}

export function printResult({ json }: OutputOptions, result: object, text: string): void {
  console.log(withoutControls(json ? JSON.stringify(result) : text));
}

export function warn(message: string): void {
  console.error(`warning: ${oneLine(message)}`);
}

export function warnOfScene(warnings: readonly SceneWarning[]): void {
  for (const warning of warnings) warn(describeWarning(warning));
}

/** Returns whether it is. */
export function warnIfOutOfDate(project: Project, model: string): boolean {
  const { inputHash, settings } = project.runs.model(model);
  if (inputHash === project.resolved().trainingHash(settings)) return false;
  warn(`the cloth or the training sequences have changed since "${model}" was trained.`);
  return true;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${rounded(seconds / 3600)} h`;
}
