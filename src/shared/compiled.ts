import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

function cacheOf(path: string): string {
  return `${path}.bytecode`;
}

/**
 * A CommonJS file as a script that gives its function. Compiling takes about 60 ms at each start, so saved
 * bytecode is used. Node passes it over if it is another version's.
 */
export function compiled(path: string): Script {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  const cachedData = existsSync(cacheOf(path)) ? readFileSync(cacheOf(path)) : undefined;
  return new Script(source, { filename: path, cachedData });
}

export async function saveBytecode(path: string): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  // Functions are otherwise compiled at their first call. The flags are saved too, and must be the usual ones by then.
  setFlagsFromString('--no-lazy');
  const script = compiled(path);
  setFlagsFromString('--lazy');
  writeFileSync(cacheOf(path), script.createCachedData());
}
