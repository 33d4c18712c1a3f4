import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Code } from 'aws-cdk-lib/aws-lambda';
import { UserError } from '../src/shared/errors.js';
import { PACKAGE_ROOT, RELEASE } from '../src/shared/package-root.js';

const BINDING = '@duckdb/node-bindings-linux-x64';
const BINDING_FILES = ['duckdb.node', 'libduckdb.so'];

/** What the handlers read at run time, at the same paths as in the package. */
const OWN_FILES = [
  'queries',
  'dist/build-id',
  'dist/row-kernel.wasm',
  'dist/site-assets',
  'sample/.invented.json',
];
/** A worker thread starts from a file of its own. */
const WORKERS = 'dist/src/ingest/unpack';
const PACKAGE_FILES: Record<string, string[]> = {
  '7z-wasm': ['package.json', '7zz.umd.js', '7zz.wasm', 'License.txt', 'unRarLicense.txt'],
  'us-atlas': ['package.json', 'states-10m.json', 'LICENSE'],
};

function installedAt(name: string, from = PACKAGE_ROOT): string | undefined {
  const folders = createRequire(join(from, 'package.json')).resolve.paths(name) ?? [];
  return folders
    .map((folder) => join(folder, name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** npm installs the binding for the machine it runs on. Lambda needs the one for Linux with glibc. */
export function fetchLinuxBinding(into: string): string {
  const { version } = JSON.parse(
    readFileSync(join(installedAt('@duckdb/node-api') ?? '', 'package.json'), 'utf8'),
  );
  writeFileSync(join(into, 'package.json'), JSON.stringify({ optionalDependencies: { [BINDING]: version } }));
  const flags = [
    '--os=linux',
    '--cpu=x64',
    '--libc=glibc',
    '--include=optional',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ];
  execFileSync('npm', ['install', ...flags], {
    cwd: into,
    stdio: ['ignore', 'ignore', 'inherit'],
    shell: process.platform === 'win32',
  });
  return join(into, 'node_modules', BINDING);
}

/** Lays out the Lambda package in `folder`, with no Docker. */
export function assembleLambda(folder: string, binding: string): void {
  const missing = BINDING_FILES.filter((name) => !existsSync(join(binding, name)));
  if (missing.length > 0) {
    throw new UserError(
      `DuckDB's Linux binding has no ${missing.join(' or ')}. Check that npm can fetch ${BINDING}, and deploy again.`,
    );
  }
  const copy = (from: string, to: string): void =>
    cpSync(from, join(folder, to), { recursive: true, dereference: true });
  copy(binding, `node_modules/${BINDING}`);
  copy(join(PACKAGE_ROOT, 'dist/lambda-bundle/index.js'), 'index.js');
  const workers = readdirSync(join(PACKAGE_ROOT, WORKERS)).filter((name) => name.endsWith('-worker.js'));
  for (const path of [...OWN_FILES, ...workers.map((name) => `${WORKERS}/${name}`)])
    copy(join(PACKAGE_ROOT, path), path);
  for (const [name, files] of Object.entries(PACKAGE_FILES)) {
    for (const file of files) copy(join(installedAt(name) ?? name, file), `node_modules/${name}/${file}`);
  }
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'airlake', version: RELEASE }));
}

let assembled: string | undefined;

export function lambdaCode(): Code {
  if (assembled === undefined) {
    const work = mkdtempSync(join(tmpdir(), 'airlake-lambda-'));
    process.once('exit', () => rmSync(work, { recursive: true, force: true }));
    const bindings = installedAt('@duckdb/node-bindings', installedAt('@duckdb/node-api'));
    assembleLambda(join(work, 'asset'), installedAt(BINDING, bindings) ?? fetchLinuxBinding(work));
    assembled = join(work, 'asset');
  }
  return Code.fromAsset(assembled);
}
