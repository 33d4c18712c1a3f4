import { createWriteStream } from 'node:fs';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { withScratch } from '../../shared/scratch.js';
import { counted } from '../../shared/text.js';
import type { Writer } from '../writer.js';
import { fixedParts, SHARED_STRINGS_PART, sheetPart } from './parts.js';
import { sheetXml } from './sheet-xml.js';
import { intoSheets } from './sheets.js';
import { Texts } from './texts.js';

/** A tenth larger than at zlib's usual level, in a third of the time. */
const PACKING = { compressionLevel: 2, forceDosTimestamp: true };

/** The XML is written here, as the libraries that can style a workbook hold it in memory or take five times as long. */
export const writeXlsx: Writer = (result, path, { sheetBy, note }) =>
  withScratch(dirname(path), async (scratch) => {
    const { sheets, columns, leftEmpty } = await intoSheets(result, sheetBy, scratch);
    const zip = new ZipFile();
    const file = createWriteStream(path);
    // The parts are made one after another, so the texts are all known by their turn.
    const add = (name: string, xml: Iterable<string> | AsyncIterable<string>): void =>
      zip.addReadStreamLazy(name, PACKING, (give) =>
        give(
          null,
          Readable.from(xml, { objectMode: false }).on('error', (error) => file.destroy(error)),
        ),
      );
    const texts = new Texts();
    for (const [name, xml] of Object.entries(fixedParts(sheets.map(({ name }) => name)))) add(name, [xml]);
    for (const [index, { batches }] of sheets.entries())
      add(sheetPart(index), sheetXml(columns, batches, texts, index === 0));
    add(SHARED_STRINGS_PART, texts.sharedXml());
    zip.end();
    await pipeline(zip.outputStream, file);
    if (leftEmpty > 0)
      note?.(`${counted(leftEmpty, 'cell')} left empty: the text is longer than Excel allows. CSV has it.`);
  });
