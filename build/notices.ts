// The licences of the packages that a bundle holds, which must travel with it.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'vite';

export const NOTICES_FILE = 'third-party-notices.txt';

const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_NAME = /^(licen[cs]e|copying|notice)/i;
const RULE = `\n\n${'='.repeat(80)}\n`;

interface BundledPackage {
  readonly folder: string;
  readonly name: string;
  readonly version: string;
  readonly license: string;
}

function packagesOf(moduleIds: Iterable<string>): BundledPackage[] {
  // An id that starts with a null is a bundler's own, and no file.
  const files = [...moduleIds].filter((id) => !id.startsWith('\0'));
  const folders = files.flatMap((id) => PACKAGE_FOLDER.exec(id.replaceAll('\\', '/')) ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const manifest = readFileSync(path.join(folder, 'package.json'), 'utf8');
    return { ...(JSON.parse(manifest) as BundledPackage), folder };
  });
}

const isLgpl = ({ license }: BundledPackage): boolean => /LGPL/.test(license);

function noticeOf(bundled: BundledPackage): string {
  const { folder, name, version, license } = bundled;
  const texts = readdirSync(folder)
    .filter((file) => NOTICE_NAME.test(file))
    .sort()
    .map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  if (texts.length === 0) throw new Error(`${name} has no licence file to ship with its code.`);
  if (isLgpl(bundled)) {
    texts.unshift(
      'This library is a file of its own in the folder "assets", which you may replace. Its source\n' +
        `is in the npm package ${name}. Its licence adds to the GNU GPL, which follows it.`,
    );
    texts.push(readFileSync(path.join(import.meta.dirname, 'GPL-3.0.txt'), 'utf8').trimEnd());
  }
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

export function noticesOf(moduleIds: Iterable<string>): string {
  const heading = 'This software includes the following packages, each under its own licence.';
  return [heading, ...packagesOf(moduleIds).map(noticeOf)].join(RULE) + '\n';
}

/** Throws if one script would hold code under the LGPL together with other code. */
export function checkReplaceable(moduleIds: readonly string[]): void {
  // Imported for its address, a file is copied as it is.
  const code = moduleIds.filter((id) => !id.endsWith('?url') && !id.startsWith('\0'));
  const library = packagesOf(code).find(isLgpl);
  if (library && code.some((id) => !id.replaceAll('\\', '/').startsWith(`${library.folder}/`))) {
    throw new Error(`${library.name} is under the LGPL, and must stay a file of its own.`);
  }
}

/** Workers are bundled apart and before their page, whose plugin then writes the notices of all. */
export function noticePlugins(): { readonly page: Plugin; readonly worker: Plugin } {
  const moduleIds = new Set<string>();
  const plugin = (writesFile: boolean): Plugin => ({
    name: 'third-party-notices',
    generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type === 'chunk') checkReplaceable(file.moduleIds);
      }
      for (const id of this.getModuleIds()) moduleIds.add(id);
      if (!writesFile) return;
      this.emitFile({ type: 'asset', fileName: NOTICES_FILE, source: noticesOf(moduleIds) });
    },
  });
  return { page: plugin(true), worker: plugin(false) };
}
