import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';

const STAMP = 'dist/build-id';

/** `npm start`, `npm test` and every `cdk` command build first, so an unchanged tree must cost nothing. */
function hashOfSources() {
  const sources = ['bin', 'infra', 'lambdas', 'src', 'tools', 'bench', 'scripts', 'wasm'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(ts|css|mjs|json)$/.test(name))
      .map((name) => join(folder, name)),
  );
  const hash = createHash('sha256');
  for (const path of [...sources.sort(), 'tsconfig.json', 'package.json', 'package-lock.json'].filter(
    existsSync,
  )) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

const hash = hashOfSources();
if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hash) process.exit();

rmSync('dist', { recursive: true, force: true });
for (const command of ['tsc', 'asc --config wasm/asconfig.json']) {
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

// Every command needs these packages, and loading their hundreds of files would be a quarter of a report's time.
const inlined = ['@duckdb/node-api', 'commander', 'yaml'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
buildSync({
  entryPoints: ['bin/airlake.ts', 'bin/cli.ts'],
  outdir: 'dist/bin',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  supported: { 'dynamic-import': false },
});
chmodSync('dist/bin/airlake.js', 0o755);
await createRequire(import.meta.url)(resolve('dist/src/shared/compiled.js')).saveBytecode('dist/bin/cli.js');

// One plain script, because a page opened from a file may not load modules.
buildSync({
  entryPoints: {
    'site-assets/site': 'src/site/client/main.ts',
    'site-assets/style': 'src/site/client/style.css',
    'serve-assets/serve': 'src/serve/client/main.ts',
    'serve-assets/style': 'src/serve/client/style.css',
  },
  outdir: 'dist',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
});

// The AWS SDK goes in too, so that Lambda runs the version that was tested. Synth adds the files left out here.
buildSync({
  entryPoints: ['lambdas/index.ts'],
  outdir: 'dist/lambda-bundle',
  bundle: true,
  platform: 'node',
  target: 'node24',
  // parquetjs-lite assigns to undeclared names, so the bundle must not be in strict mode.
  tsconfigRaw: {},
  external: ['@duckdb/node-bindings-*', 'us-atlas'],
});
writeFileSync(STAMP, hash);
