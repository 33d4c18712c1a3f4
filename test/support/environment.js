const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/** Not `Date`, which fake timers replace. */
const BUILT_INS = [
  ...['Array', 'BigInt', 'Boolean', 'JSON', 'Map', 'Math', 'Number', 'Object', 'Promise', 'Reflect'],
  ...['RegExp', 'Set', 'String', 'Symbol', 'parseFloat', 'parseInt'],
  ...['Buffer', 'Float64Array', 'Int32Array', 'Uint8Array', 'Uint16Array', 'Uint32Array'],
];

/** In jest's sandbox each use of a global is a call through a proxy. A constant of the same name is found first. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
  }
};
