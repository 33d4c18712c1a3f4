declare module 'parquetjs-lite/lib/util.js' {
  export interface Protocol {
    readFieldBegin(): { ftype: number };
  }

  export function decodeThrift(target: { read(protocol: Protocol): void }, bytes: Buffer): number;
  export function getThriftEnum(names: object, value: number): string;
}

declare module 'parquetjs-lite/gen-nodejs/parquet_types.js' {
  import type { Protocol } from 'parquetjs-lite/lib/util.js';

  export const Type: object;
  export const ConvertedType: object;

  export interface SchemaElement {
    /** One that is not UTF-8 comes as bytes. */
    name: string | Buffer;
    type: number | null;
    converted_type: number | null;
  }

  export class FileMetaData {
    schema: SchemaElement[] | null;
    /** A 64-bit integer object. */
    num_rows: { valueOf(): number } | null;
    read(protocol: Protocol): void;
  }
}
