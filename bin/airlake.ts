#!/usr/bin/env node
import { join } from 'node:path';
import { compiled } from '../src/shared/compiled.js';

const path = join(__dirname, 'cli.js');
compiled(path).runInThisContext()({}, require, {}, path, __dirname);
