import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../src/shared/package-root.js';
import { docsPages } from './docs-pages.js';

for (const [path, text] of Object.entries(docsPages())) writeFileSync(join(PACKAGE_ROOT, path), text);
