import { fingerprint } from '../src/shared/fingerprint.js';

/** Puts names in chains, and gives the one before each. A name picks its chain, so a new one moves no other. */
export function predecessors(names: string[], chains: number): (string | undefined)[] {
  const lastInChain = new Map<number, string>();
  return names.map((name) => {
    const chain = Number.parseInt(fingerprint(name).slice(0, 8), 16) % chains;
    const before = lastInChain.get(chain);
    lastInChain.set(chain, name);
    return before;
  });
}
