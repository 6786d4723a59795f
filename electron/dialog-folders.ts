import { existsSync } from 'node:fs';
import path from 'node:path';
import type { RecentProject } from '../core/service/api/types.ts';

/** Where the system's dialogs open. Without a `defaultPath`, Electron opens each in Downloads. */
export class DialogFolders {
  private readonly home: string;
  private readonly projectsFolder?: string;
  /** Of the open project, and then of the recent ones. */
  private nearProjects: readonly string[] = [];
  private lastExport?: string;

  constructor(home: string, projectsFolder?: string) {
    this.home = home;
    this.projectsFolder = projectsFolder;
  }

  noteProjects(open: string | undefined, recent: readonly RecentProject[]): void {
    const files = [open ?? [], recent.map((project) => project.path)].flat();
    this.nearProjects = files.map((file) => path.dirname(file));
  }

  noteExport(file: string): void {
    this.lastExport = path.dirname(file);
  }

  forOpening(): string {
    return [...this.nearProjects, this.projectsFolder].find(isThere) ?? this.home;
  }

  forExport(fileName: string): string {
    return path.join(isThere(this.lastExport) ? this.lastExport : this.forOpening(), fileName);
  }
}

function isThere(folder: string | undefined): folder is string {
  return folder !== undefined && existsSync(folder);
}
