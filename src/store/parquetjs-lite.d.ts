declare module 'parquetjs-lite' {
  export class ParquetEnvelopeReader {
    static openFile(path: string, options: object): Promise<ParquetEnvelopeReader>;
    readHeader(): Promise<void>;
    readFooter(): Promise<object>;
    close(): Promise<void>;
  }

  export class ParquetReader {
    constructor(footer: object, envelope: ParquetEnvelopeReader, options: object);
    static openFile(path: string): Promise<ParquetReader>;
    schema: { fieldList: { name: string; primitiveType?: string; originalType?: string }[] };
    /** A 64-bit integer object. */
    getRowCount(): { valueOf(): number };
    close(): Promise<void>;
  }
}
