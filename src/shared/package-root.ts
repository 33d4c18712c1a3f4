import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'queries')) && existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('airlake is not installed whole: queries/ is missing.');
  return findRoot(dirname(folder));
}

/** The folder with package.json and queries/, whether this code runs from src/, dist/ or a Lambda bundle. */
export const PACKAGE_ROOT: string = findRoot(__dirname);

export const RELEASE: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;

/** A hash of the sources, which tells apart two builds of one version. */
export const BUILD_ID: string = readFileSync(join(PACKAGE_ROOT, 'dist', 'build-id'), 'utf8');
