import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { safeFileName } from '../export/file-name.ts';
import { PROJECT_EXTENSION } from '../project/project.ts';
import type { RecentProject } from './api/types.ts';

const RECENT_KEPT = 12;
const recentSchema = z.array(
  z.object({ path: z.string(), name: z.string(), openedAt: z.string() }),
);

/** Where the app makes new projects, and keeps its list of recent ones. */
export class ProjectsFolder {
  readonly path: string;
  private readonly recentFile: string;

  constructor(folder?: string) {
    this.path = path.resolve(
      folder || process.env.SELVAGE_PROJECTS || path.join(homedir(), 'Selvage'),
    );
    this.recentFile = path.join(this.path, '.recent.json');
  }

  freePath(name: string): string {
    mkdirSync(this.path, { recursive: true });
    for (let copy = 1; ; copy++) {
      const stem = safeFileName(name) + (copy === 1 ? '' : ` ${copy}`);
      const file = path.join(this.path, stem + PROJECT_EXTENSION);
      if (!existsSync(file)) return file;
    }
  }

  recent(): RecentProject[] {
    try {
      const listed = recentSchema.parse(JSON.parse(readFileSync(this.recentFile, 'utf8')));
      return listed.filter((project) => existsSync(project.path));
    } catch {
      // There is no list yet, or a damaged one that the next project opened will replace.
      return [];
    }
  }

  remember({ path: file, name }: Omit<RecentProject, 'openedAt'>): void {
    const others = this.recent().filter((project) => project.path !== file);
    const recent = [{ path: file, name, openedAt: new Date().toISOString() }, ...others];
    const draft = `${this.recentFile}.${process.pid}`;
    try {
      mkdirSync(this.path, { recursive: true });
      writeFileSync(draft, JSON.stringify(recent.slice(0, RECENT_KEPT)));
      renameSync(draft, this.recentFile);
    } catch {
      // A folder that cannot be written must not keep a project elsewhere from opening.
    }
  }
}
