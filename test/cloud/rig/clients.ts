import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const CHECKOUT = join(__dirname, '../../..');

export async function cdk(...words: string[]) {
  await promisify(execFile)(process.execPath, ['node_modules/aws-cdk/bin/cdk', ...words, '--no-notices'], {
    cwd: CHECKOUT,
    env: process.env,
    maxBuffer: Infinity,
  });
}

/** Straight to the rig's Trino: expressions need no stack. A query that Trino refuses gives no rows. */
export async function onTrino(sql: string) {
  const headers = {
    'X-Trino-User': 'test',
    'X-Trino-Time-Zone': 'UTC',
    'X-Trino-Client-Capabilities': 'PARAMETRIC_DATETIME',
  };
  const rows = [];
  let response = await fetch(`${process.env.RIG_TRINO_URL}/v1/statement`, {
    method: 'POST',
    body: sql,
    headers,
  });
  for (;;) {
    const { data = [], error, nextUri } = await response.json();
    if (error) return undefined;
    rows.push(...data);
    if (!nextUri) return rows;
    response = await fetch(nextUri, { headers });
  }
}
