// Preloaded into the command line: at the Nth change to the file system, dies, gets a signal or finds the disk full.
const promises = require('node:fs/promises');

let step = 0;
for (const name of ['rename', 'link', 'rm', 'writeFile', 'copyFile']) {
  const real = promises[name];
  promises[name] = (...call) => {
    const isFull = process.env.FAULT === 'full';
    if (isFull && (name === 'rm' || name === 'link')) return real(...call);
    // To the lake, dying is the same at every step within its work folder.
    const target = String(call[name === 'rm' || name === 'writeFile' ? 0 : 1]);
    if (!isFull && target.includes('/.work/') && !target.includes('/curated/flights/')) return real(...call);
    if (++step !== Number(process.env.FAULT_AT)) return real(...call);
    if (process.env.FAULT.startsWith('SIG')) {
      process.kill(process.pid, process.env.FAULT);
      // The step waits, so that the signal is handled here and not at some later one.
      return new Promise((resolve) => setTimeout(resolve, 600_000));
    }
    if (!isFull) process.kill(process.pid, 'SIGKILL');
    return Promise.reject(
      Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: name }),
    );
  };
}
